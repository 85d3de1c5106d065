// What the opaque types of the C API hold.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "capi/status.hpp"

struct smith_matrix {
    smith::AnyMatrix value;
};

struct smith_result {
    struct Part {
        std::string name;
        smith_kind kind;
        smith_matrix matrix;
        std::string text;
    };

    void number(const char* name, smith::Integer x) { parts.push_back({name, SMITH_NUMBER, single(std::move(x)), {}}); }
    void truth(const char* name, bool holds) { parts.push_back({name, SMITH_TRUTH, single(holds ? 1 : 0), {}}); }
    void list(std::string name, std::vector<smith::Integer> items) {
        const std::size_t count = items.size();
        parts.push_back({std::move(name), SMITH_LIST, {smith::Matrix(count, 1, std::move(items))}, {}});
    }
    void matrix(std::string name, smith::AnyMatrix a) {
        parts.push_back({std::move(name), SMITH_MATRIX, {std::move(a)}, {}});
    }
    void text(const char* name, std::string words) { parts.push_back({name, SMITH_TEXT, {}, std::move(words)}); }

    void group(smith::AbelianGroup value) {
        number("free_rank", value.free_rank);
        list("torsion", std::move(value.torsion));
    }
    /// All torsion factors are in one list, and the part `owners` has the index of each one's group.
    void groups(std::vector<smith::AbelianGroup> values, const char* owners, const std::string& prefix = "") {
        std::vector<smith::Integer> free_ranks, torsion, indices;
        for (smith::AbelianGroup& value : values) {
            indices.insert(indices.end(), value.torsion.size(), free_ranks.size());
            for (smith::Integer& factor : value.torsion) torsion.push_back(std::move(factor));
            free_ranks.emplace_back(value.free_rank);
        }
        list(prefix + "free_ranks", std::move(free_ranks));
        list(prefix + "torsion", std::move(torsion));
        list(prefix + owners, std::move(indices));
    }

    std::vector<Part> parts;

private:
    static smith_matrix single(smith::Integer x) {
        smith::Matrix a(1, 1);
        a(0, 0) = std::move(x);
        return {std::move(a)};
    }
};
