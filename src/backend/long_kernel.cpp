// The kernel takes residues in [0, m). Past 52 bits each entry of A is two halves, of which the upper meets 2^32 B.
#include "backend/long_kernel.hpp"

#include <algorithm>

#include "backend/parallel.hpp"

namespace smith::detail {
namespace {

using Unsigned = std::uint64_t;

class LongOperands {
public:
    LongOperands(const LongModulus& m, Context& context)
        : m_(m), halves_(m.half() >= Unsigned{1} << 51 ? 2 : 1), context_(context) {}

    /// A strip in each row.
    [[nodiscard]] Grid<Unsigned> strips(View<const Long> b, Layout layout) const {
        const bool is_plain = layout == Layout::plain;
        const std::size_t depth = is_plain ? b.rows() : b.cols();
        const std::size_t cols = is_plain ? b.cols() : b.rows();
        Grid<Unsigned> result(ceil_div(cols, LongTile::cols), halves_ * depth * LongTile::cols);
        const Long shift = m_.times(Long{1} << 32, 1);
        parallel_for(context_, result.rows(), static_cast<double>(result.cols()), [&](std::size_t s) {
            const std::size_t first = s * LongTile::cols;
            for (std::size_t k = 0; k < depth; ++k) {
                Unsigned* row = result.row(s) + halves_ * k * LongTile::cols;
                for (std::size_t j = 0; j < std::min(LongTile::cols, cols - first); ++j) {
                    const Long x = is_plain ? b(k, first + j) : b(first + j, k);
                    row[j] = m_.least_residue(x);
                    if (halves_ == 2) row[LongTile::cols + j] = m_.least_residue(m_.times(x, shift));
                }
            }
        });
        return result;
    }

    void subtract_product(View<Long> c, View<const Long> a, const Grid<Unsigned>& strips,
                          std::size_t first_strip) const {
        Grid<Unsigned> rows(round_up(a.rows(), LongTile::rows), halves_ * a.cols());
        for (std::size_t i = 0; i < a.rows(); ++i) {
            for (std::size_t k = 0; k < a.cols(); ++k) {
                const Unsigned x = m_.least_residue(a(i, k));
                rows(i, halves_ * k) = halves_ == 1 ? x : x & UINT32_MAX;
                if (halves_ == 2) rows(i, 2 * k + 1) = x >> 32;
            }
        }
        const auto kernel = kernels(context_).multiply_longs;
        LongTile tile;
        for (std::size_t left = 0, s = first_strip; left < c.cols(); left += LongTile::cols, ++s) {
            for (std::size_t top = 0; top < c.rows(); top += LongTile::rows) {
                kernel({rows.row(top), rows.view().stride(), strips.row(s), rows.cols(), halves_ == 2}, tile);
                subtract_tile(c.block(top, left, std::min(LongTile::rows, c.rows() - top),
                                      std::min(LongTile::cols, c.cols() - left)),
                              tile);
            }
        }
    }

private:
    /// The words of a tile are below 2^62, so the three terms are within what residue() takes.
    void subtract_tile(View<Long> c, const LongTile& tile) const {
        const LongModulus m = m_;  // a copy, which a store to c cannot change
        const Long one = m.weight(1);
        for (std::size_t i = 0; i < c.rows(); ++i) {
            Long* row = c.row(i);
            for (std::size_t j = 0; j < c.cols(); ++j) {
                const std::size_t at = i * LongTile::cols + j;
                row[j] =
                    m.residue(LongModulus::term(row[j], one) - LongModulus::term(static_cast<Long>(tile.low[at]), one) -
                              LongModulus::term(static_cast<Long>(tile.high[at]), high_weight_));
            }
        }
    }

    LongModulus m_;
    std::size_t halves_;
    Context& context_;
    Long high_weight_ = m_.weight(m_.times(Long{1} << 52, 1));
};

}  // namespace

void subtract_by_long_kernel(View<Long> c, View<const Long> a, View<const Long> b, Layout layout, const LongModulus& m,
                             Context& context) {
    // A part of A stays in the cache while the strips go by.
    constexpr std::size_t depth = 256;
    constexpr std::size_t height = 96;
    constexpr std::size_t width = 16 * LongTile::cols;
    static_assert(2 * depth <= LongTile::most_depth / 2);
    const LongOperands operands(m, context);
    const std::size_t across = ceil_div(c.cols(), width);
    for (std::size_t first = 0; first < a.cols(); first += depth) {
        const std::size_t last = std::min(first + depth, a.cols());
        const Grid<Unsigned> strips =
            operands.strips(layout == Layout::plain ? b.row_range(first, last) : b.col_range(first, last), layout);
        const auto area = static_cast<double>(std::min(height, c.rows()) * std::min(width, c.cols()));
        parallel_for(context, across * ceil_div(c.rows(), height), area * static_cast<double>(last - first + 20) / 10,
                     [&](std::size_t piece) {
                         const std::size_t top = piece / across * height;
                         const std::size_t left = piece % across * width;
                         const std::size_t rows = std::min(height, c.rows() - top);
                         operands.subtract_product(c.block(top, left, rows, std::min(width, c.cols() - left)),
                                                   a.block(top, first, rows, last - first), strips,
                                                   left / LongTile::cols);
                     });
    }
}

}  // namespace smith::detail
