// From the top dimension down: each cell names its sides, and one radix sort of them brings equal ones together. That
// numbers the cells below, and lists the entries of the boundary map in the order in which it stores them.
#include "objects/faces.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "arith/pace.hpp"
#include "backend/parallel.hpp"
#include "base/shape.hpp"
#include "smith/error.hpp"
#include "system/memory.hpp"

namespace smith::detail {
namespace {

/// What stays of a side of a cell: in the lists of cofaces, or in a map.
constexpr double bytes_per_listed_side = 8;
constexpr double bytes_per_mapped_side = sizeof(SparseMatrix::Entry);

/// A cell without the vertex at one place, or a whole facet, whose `place` is past its end.
struct CellSide {
    std::uint64_t key;
    std::uint32_t cell;
    std::uint32_t place;
};

/// Stable.
void sort_by_key(std::vector<CellSide>& sides, std::vector<CellSide>& spare, std::size_t key_bits, Context& context) {
    const std::size_t widest_digit = std::clamp<std::size_t>(std::bit_width(sides.size()), 4, 11);
    const std::size_t digit_bits = ceil_div(key_bits, ceil_div(key_bits, widest_digit));
    const std::size_t mask = (std::size_t{1} << digit_bits) - 1;
    spare.resize(sides.size());
    for (std::size_t shift = 0; shift < key_bits; shift += digit_bits) {
        context.poll();
        Dealer dealer(sides.size(), sides.size(), mask + 1, context,
                      [&, shift, mask](std::size_t begin, std::size_t end, Indices& counts) {
                          for (const CellSide& side : std::span(sides).subspan(begin, end - begin))
                              ++counts[side.key >> shift & mask];
                      });
        dealer.deal([&, shift, mask](std::size_t begin, std::size_t end, Indices& next) {
            for (const CellSide& side : std::span(sides).subspan(begin, end - begin))
                spare[next[side.key >> shift & mask]++] = side;
        });
        sides.swap(spare);
    }
}

template <class Item>
void reserve_huge(std::vector<Item>& items, std::size_t count) {
    if (items.capacity() >= count) return;
    items = std::vector<Item>();
    items.reserve(count);
    prefer_huge_pages(items.data(), count * sizeof(Item));
}

/// Refuses at once where the sides of the faces of one facet cannot fit.
void require_room_for_facet(std::size_t n, Window window, double bytes_per_side, const Context& context) {
    const bool is_whole = window.first == 0 && window.last + 1 >= n;
    const std::string what = "a facet of " + std::to_string(n) + " vertices has " +
                             (is_whole ? "2^" + std::to_string(n) + " faces" : "a great many faces in those degrees");
    constexpr double past_any_memory = 0x1p43;
    double sides = 0;
    for (std::size_t width = window.first + 1; width <= std::min(n, window.last + 1); ++width) {
        sides += static_cast<double>(width) * subset_count(n, width);
        if (sides > past_any_memory) throw ResourceError(what + ", which no memory holds");
    }
    context.require_memory(sides * bytes_per_side, what + ", and listing them");
}

class FaceBuilder {
public:
    FaceBuilder(const Sets& facets, double bytes_per_side, Context& context)
        : facets_(facets),
          context_(context),
          bytes_per_side_(bytes_per_side),
          vertex_bits_(std::bit_width(std::max<std::size_t>(facets.range(), 2) - 1)) {
        // The facets are held twice: as they were read, and as sets.
        facets_held_ = context.hold(12.0 * static_cast<double>(facets.members().size()) +
                                    32.0 * static_cast<double>(facets.size()));
    }

    /// Finds the cells of `width` vertices from those above, with their cofaces. Fills in `sides_above` unless it is
    /// null.
    Simplices::Level descend(std::span<const std::uint32_t> above, std::size_t width,
                             std::vector<Incidence>* sides_above) {
        above_ = above;
        width_ = width;
        list_sides();
        // A key holds as many vertices as fit. Longer cells are sorted piece by piece, from the last.
        const std::size_t keyed = std::min(width, 64 / vertex_bits_);
        for (std::size_t piece = ceil_div(width, keyed); piece-- > 0;) {
            sort_by_vertices(piece * keyed, std::min(width, (piece + 1) * keyed));
        }
        Simplices::Level level;
        reserve_huge(level.cofaces, above.size());
        if (sides_above != nullptr) {
            reserve_huge(*sides_above, above.size());
            sides_above->resize(above.size());
        }
        Pace pace(context_);
        for (std::size_t i = 0; i < sides_.size(); ++i) {
            pace.count();
            const CellSide& side = sides_[i];
            bool is_new = i == 0 || side.key != sides_[i - 1].key;
            for (std::size_t j = keyed; j < width && !is_new; ++j) is_new = vertex(side, j) != vertex(sides_[i - 1], j);
            for (std::size_t j = 0; is_new && j < width; ++j) {
                level.vertices.push_back(j < keyed ? unpacked(side.key, keyed - 1 - j) : vertex(side, j));
            }
            if (is_new) level.starts.push_back(level.cofaces.size());
            if (side.place > width) continue;
            const bool is_negative = side.place % 2 != 0;
            level.cofaces.push_back(Incidence::of(side.cell, is_negative));
            if (sides_above == nullptr) continue;
            (*sides_above)[side.cell * (width + 1) + side.place] = Incidence::of(level.starts.size() - 1, is_negative);
        }
        level.count = level.starts.size();
        level.starts.push_back(level.cofaces.size());
        if (level.count > most_cells) throw ResourceError("a complex may have at most 2^31 - 1 faces of one dimension");
        return level;
    }

private:
    void list_sides() {
        std::size_t count = above_.size();
        for (std::size_t i = 0; i < facets_.size(); ++i) count += facets_[i].size() == width_ ? 1 : 0;
        sides_so_far_ += static_cast<double>(count);
        const double sorting = 2 * sizeof(CellSide) * static_cast<double>(std::max(count, sides_.capacity()));
        held_ = {};
        held_ = context_.reserve(sorting + sides_so_far_ * bytes_per_side_, "listing the faces");
        reserve_huge(sides_, count);
        reserve_huge(spare_, count);
        sides_.clear();
        const std::size_t cells_above = above_.size() / (width_ + 1);
        Pace pace(context_);
        for (std::uint32_t cell = 0; cell < cells_above; ++cell) {
            pace.count(width_);
            for (std::uint32_t place = 0; place <= width_; ++place) sides_.push_back({0, cell, place});
        }
        for (std::uint32_t i = 0; i < facets_.size(); ++i) {
            if (facets_[i].size() == width_) sides_.push_back({0, i, UINT32_MAX});
        }
    }

    [[nodiscard]] std::uint32_t vertex(const CellSide& side, std::size_t j) const {
        if (side.place > width_) return facets_[side.cell][j];
        return above_[side.cell * (width_ + 1) + j + (j >= side.place ? 1 : 0)];
    }

    [[nodiscard]] std::uint32_t unpacked(std::uint64_t key, std::size_t from_end) const {
        return static_cast<std::uint32_t>(key >> (from_end * vertex_bits_) & ((std::uint64_t{1} << vertex_bits_) - 1));
    }

    void sort_by_vertices(std::size_t begin, std::size_t end) {
        parallel_for(context_, sides_.size(), static_cast<double>(end - begin), [&](std::size_t i) {
            std::uint64_t key = 0;
            for (std::size_t j = begin; j < end; ++j) key = key << vertex_bits_ | vertex(sides_[i], j);
            sides_[i].key = key;
        });
        sort_by_key(sides_, spare_, (end - begin) * vertex_bits_, context_);
    }

    const Sets& facets_;
    Context& context_;
    double bytes_per_side_;
    std::size_t vertex_bits_;
    std::span<const std::uint32_t> above_;
    std::size_t width_ = 0;
    std::vector<CellSide> sides_, spare_;
    double sides_so_far_ = 0;
    Reservation facets_held_, held_;
};

SparseMatrix boundary_map(const Simplices::Level& level, std::size_t cells_above, Pace pace) {
    std::vector<SparseMatrix::Entry> entries;
    reserve_huge(entries, level.cofaces.size());
    for (std::size_t i = 0; i < level.count; ++i) {
        pace.count(level.starts[i + 1] - level.starts[i]);
        for (std::size_t at = level.starts[i]; at < level.starts[i + 1]; ++at) {
            entries.push_back({i, level.cofaces[at].cell(), level.cofaces[at].sign()});
        }
    }
    return {level.count, cells_above, std::move(entries)};
}

}  // namespace

Simplices::Simplices(const Sets& facets, Window window, bool keeps_vertices, Context& context) : first_(window.first) {
    const Phase phase(context, "faces");
    if (facets.widest() <= window.first) return;
    const double bytes_per_side = bytes_per_listed_side + (keeps_vertices ? double{sizeof(std::uint32_t)} : 0);
    require_room_for_facet(facets.widest(), window, bytes_per_side, context);
    const std::size_t width = std::min(facets.widest(), window.last + 1);
    const Sets cut = width < facets.widest() ? skeleton(facets, width, context) : Sets();
    levels_.resize(width - first_);
    FaceBuilder builder(width < facets.widest() ? cut : facets, bytes_per_side, context);
    levels_.back() = builder.descend({}, width, nullptr);
    for (std::size_t i = levels_.size() - 1; i-- > 0;) {
        levels_[i] = builder.descend(levels_[i + 1].vertices, first_ + i + 1, &levels_[i + 1].sides);
        if (!keeps_vertices) levels_[i + 1].vertices = std::vector<std::uint32_t>();
    }
    std::size_t bytes = 0;
    for (const Level& listed : levels_) {
        bytes += std::span(listed.vertices).size_bytes() + std::span(listed.sides).size_bytes() +
                 std::span(listed.starts).size_bytes() + std::span(listed.cofaces).size_bytes();
    }
    held_ = context.hold(static_cast<double>(bytes));
}

Incidences Simplices::neighbours(std::size_t degree, std::uint32_t cell, bool are_cofaces, Room& /*room*/) const {
    const Level& listed = level(degree);
    if (are_cofaces)
        return Incidences(listed.cofaces).subspan(listed.starts[cell], listed.starts[cell + 1] - listed.starts[cell]);
    return degree == first_ ? Incidences() : Incidences(listed.sides).subspan(cell * (degree + 1), degree + 1);
}

SimplicialFaces build_faces(const Sets& facets, Context& context) {
    const Phase phase(context, "faces");
    const std::size_t top = std::max<std::size_t>(facets.widest(), 1) - 1;
    FaceBuilder builder(facets, bytes_per_mapped_side, context);
    require_room_for_facet(facets.widest(), {0, top}, bytes_per_mapped_side, context);
    SimplicialFaces faces;
    faces.cells.resize(top + 2);
    for (std::size_t k = top + 1; k-- > 0;) {
        Simplices::Level level = builder.descend(faces.cells[k + 1], k + 1, nullptr);
        faces.cells[k] = std::move(level.vertices);
        if (k < top || top == 0)
            faces.boundaries.push_back(boundary_map(level, faces.cells[k + 1].size() / (k + 2), context));
    }
    faces.cells.pop_back();
    std::ranges::reverse(faces.boundaries);
    return faces;
}

}  // namespace smith::detail
