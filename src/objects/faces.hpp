// From facets to faces and boundary maps.
#pragma once

#include <optional>
#include <vector>

#include "objects/cells.hpp"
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

/// Facets of the faces that have at most `width` vertices. Throws ResourceError if they do not fit in memory.
Sets skeleton(const Sets& facets, std::size_t width, Context& context);

/// The binomial coefficient, roughly, and at most 2^200.
double subset_count(std::size_t size, std::size_t chosen);
/// At least the number of faces in those degrees, or else more than any memory holds.
double face_bound(const Sets& facets, Window window);

/// The first of the simplices that lies in no facet.
std::optional<std::size_t> first_non_face(const Sets& simplices, const Sets& facets, Context& context);

/// The faces in some degrees, in lexicographic order: their boundary maps both ways round, in a third of the memory.
class Simplices : public Cells {
public:
    Simplices(const Sets& facets, Window window, bool keeps_vertices, Context& context);

    /// 0 outside the window.
    [[nodiscard]] std::size_t count(std::size_t degree) const { return has(degree) ? level(degree).count : 0; }
    /// Those of each face in turn, if they are kept.
    [[nodiscard]] std::span<const std::uint32_t> vertices(std::size_t degree) const {
        return has(degree) ? level(degree).vertices : std::span<const std::uint32_t>();
    }
    /// Side i lacks vertex i, and cofaces ascend. There are none outside the window.
    [[nodiscard]] Incidences neighbours(std::size_t degree, std::uint32_t cell, bool are_cofaces,
                                        Room& room) const override;

    struct Level {
        std::size_t count = 0;
        std::vector<std::uint32_t> vertices;
        std::vector<Incidence> sides;
        /// The cofaces of face i lie from starts[i] to starts[i + 1].
        std::vector<std::size_t> starts;
        std::vector<Incidence> cofaces;
    };

private:
    [[nodiscard]] bool has(std::size_t degree) const { return degree >= first_ && degree - first_ < levels_.size(); }
    [[nodiscard]] const Level& level(std::size_t degree) const { return levels_[degree - first_]; }

    std::size_t first_;
    std::vector<Level> levels_;
    Reservation held_;
};

/// With no names.
SimplicialFaces build_faces(const Sets& facets, Context& context);

/// "[a, b, c]", for a message.
std::string simplex_text(std::span<const std::uint32_t> simplex, std::span<const std::string> names);

}  // namespace smith::detail
