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

/// A facet of n vertices alone has n 2^(n-1) sides of faces.
void require_room_for_facet(std::size_t n, double bytes_per_side, const Context& context) {
    const std::string what = "a facet of " + std::to_string(n) + " vertices has 2^" + std::to_string(n) + " faces";
    constexpr std::size_t past_any_memory = 40;
    if (n >= past_any_memory) throw ResourceError(what + ", which no memory holds");
    context.require_memory(std::ldexp(static_cast<double>(n) / 2, static_cast<int>(n)) * bytes_per_side,
                           what + ", and listing them");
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
        require_room_for_facet(facets.widest(), bytes_per_side, context);
    }

    [[nodiscard]] std::size_t top() const { return std::max<std::size_t>(facets_.widest(), 1) - 1; }

    /// Finds the cells of `width` vertices from those above.
    Cofaces descend(std::span<const std::uint32_t> above, std::size_t width, std::vector<std::uint32_t>& cells) {
        above_ = above;
        width_ = width;
        list_sides();
        // A key holds as many vertices as fit. Longer cells are sorted piece by piece, from the last.
        const std::size_t keyed = std::min(width, 64 / vertex_bits_);
        for (std::size_t piece = ceil_div(width, keyed); piece-- > 0;) {
            sort_by_vertices(piece * keyed, std::min(width, (piece + 1) * keyed));
        }
        Cofaces cofaces;
        reserve_huge(cofaces.cells, above.size());
        cofaces.signs.reserve(above.size());
        cells.clear();
        Pace pace(context_);
        for (std::size_t i = 0; i < sides_.size(); ++i) {
            pace.count();
            const CellSide& side = sides_[i];
            bool is_new = i == 0 || side.key != sides_[i - 1].key;
            for (std::size_t j = keyed; j < width && !is_new; ++j) is_new = vertex(side, j) != vertex(sides_[i - 1], j);
            for (std::size_t j = 0; is_new && j < width; ++j) {
                cells.push_back(j < keyed ? unpacked(side.key, keyed - 1 - j) : vertex(side, j));
            }
            if (is_new) cofaces.starts.push_back(cofaces.cells.size());
            if (side.place > width) continue;
            cofaces.cells.push_back(side.cell);
            cofaces.signs.push_back(side.place % 2 == 0 ? 1 : -1);
        }
        cofaces.starts.push_back(cofaces.cells.size());
        if (cofaces.size() > UINT32_MAX)
            throw ResourceError("a complex may have at most 2^32 - 1 faces of one dimension");
        return cofaces;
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

SparseMatrix boundary_map(const Cofaces& cofaces, std::size_t cells_above, Pace pace) {
    std::vector<SparseMatrix::Entry> entries;
    reserve_huge(entries, cofaces.cells.size());
    for (std::size_t i = 0; i < cofaces.size(); ++i) {
        pace.count(cofaces[i].size());
        for (std::size_t at = cofaces.starts[i]; at < cofaces.starts[i + 1]; ++at) {
            entries.push_back({i, cofaces.cells[at], cofaces.signs[at]});
        }
    }
    return {cofaces.size(), cells_above, std::move(entries)};
}

}  // namespace

std::vector<Cofaces> build_cofaces(const Sets& facets, Context& context) {
    const Phase phase(context, "faces");
    FaceBuilder builder(facets, bytes_per_listed_side, context);
    std::vector<Cofaces> cofaces(builder.top() + 2, {{0}, {}, {}});
    std::vector<std::uint32_t> above, cells;
    for (std::size_t k = builder.top() + 1; k-- > 0; above.swap(cells))
        cofaces[k] = builder.descend(above, k + 1, cells);
    return cofaces;
}

SimplicialFaces build_faces(const Sets& facets, Context& context) {
    const Phase phase(context, "faces");
    FaceBuilder builder(facets, bytes_per_mapped_side, context);
    const std::size_t top = builder.top();
    SimplicialFaces faces;
    faces.cells.resize(top + 2);
    for (std::size_t k = top + 1; k-- > 0;) {
        const Cofaces cofaces = builder.descend(faces.cells[k + 1], k + 1, faces.cells[k]);
        if (k < top || top == 0)
            faces.boundaries.push_back(boundary_map(cofaces, faces.cells[k + 1].size() / (k + 2), context));
    }
    faces.cells.pop_back();
    std::ranges::reverse(faces.boundaries);
    return faces;
}

}  // namespace smith::detail
