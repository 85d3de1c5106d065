// From facets to faces and boundary maps.
#pragma once

#include <vector>

#include "runtime/context.hpp"
#include "smith/simplicial.hpp"

namespace smith::detail {

/// Sets of numbers, each ascending, one after another.
class Sets {
public:
    [[nodiscard]] std::size_t size() const { return ends_.size(); }
    [[nodiscard]] std::span<const std::uint32_t> members() const { return members_; }
    std::span<const std::uint32_t> operator[](std::size_t i) const {
        const std::size_t start = i == 0 ? 0 : ends_[i - 1];
        return members().subspan(start, ends_[i] - start);
    }
    /// The size of the largest.
    [[nodiscard]] std::size_t widest() const { return widest_; }
    /// One more than the largest member.
    [[nodiscard]] std::size_t range() const { return range_; }

    /// Sorts the set. An empty one is left out.
    void add(std::span<const std::uint32_t> set);
    /// Set m of the result holds the i for which set i holds m, and may be empty.
    [[nodiscard]] Sets transposed() const;

private:
    std::vector<std::uint32_t> members_;
    std::vector<std::size_t> ends_;
    std::size_t widest_ = 0;
    std::size_t range_ = 0;
};

/// Throws InputError if a facet has a vertex twice.
Sets checked_facets(const SimplicialComplex& complex, Context& context);

/// For each cell of one dimension, the cells above that it is a side of: a boundary map in a fifth of the memory.
struct Cofaces {
    /// Those of cell i lie from starts[i] to starts[i + 1], ascending.
    std::vector<std::size_t> starts;
    std::vector<std::uint32_t> cells;
    std::vector<std::int8_t> signs;

    [[nodiscard]] std::size_t size() const { return starts.size() - 1; }
    std::span<const std::uint32_t> operator[](std::size_t i) const {
        return std::span(cells).subspan(starts[i], starts[i + 1] - starts[i]);
    }
};

/// One for each dimension, with an empty one above the top.
std::vector<Cofaces> build_cofaces(const Sets& facets, Context& context);

/// With no names.
SimplicialFaces build_faces(const Sets& facets, Context& context);

/// "[a, b, c]", for a message.
std::string simplex_text(std::span<const std::uint32_t> simplex, std::span<const std::string> names);

}  // namespace smith::detail
