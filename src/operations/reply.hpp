// The result of a request: named parts, which each language presents in its own way.
#pragma once

#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "smith/form.hpp"

namespace smith::detail {

struct Reply {
    struct Part {
        std::string name;
        std::variant<Integer, bool, std::vector<Integer>, AnyMatrix, std::string> value;
    };

    void number(std::string name, Integer x) { add(std::move(name), std::move(x)); }
    void truth(std::string name, bool holds) { add(std::move(name), holds); }
    void list(std::string name, std::vector<Integer> items) { add(std::move(name), std::move(items)); }
    void matrix(std::string name, AnyMatrix a) { add(std::move(name), std::move(a)); }
    void text(std::string name, std::string words) { add(std::move(name), std::move(words)); }

    void group(AbelianGroup value) {
        number("free_rank", value.free_rank);
        list("torsion", std::move(value.torsion));
    }
    /// All torsion factors are in one list, and the part `owners` has the index of each one's group.
    void groups(std::vector<AbelianGroup> values, const char* owners, const std::string& prefix = "") {
        std::vector<Integer> free_ranks, torsion, indices;
        for (AbelianGroup& value : values) {
            indices.insert(indices.end(), value.torsion.size(), free_ranks.size());
            for (Integer& factor : value.torsion) torsion.push_back(std::move(factor));
            free_ranks.emplace_back(value.free_rank);
        }
        list(prefix + "free_ranks", std::move(free_ranks));
        list(prefix + "torsion", std::move(torsion));
        list(prefix + owners, std::move(indices));
    }

    std::vector<Part> parts;

private:
    template <class Value>
    void add(std::string name, Value value) {
        parts.push_back({std::move(name), decltype(Part::value)(std::in_place_type<Value>, std::move(value))});
    }
};

}  // namespace smith::detail
