// The elimination itself, for any ring with the interface of backend/ring.hpp.
//
// A panel of rows is brought to [I E] by halving it recursively, and then cleared from the other rows by one
// product. For the inverse, the columns of I are overwritten by the row operations, as in Gauss-Jordan in place.
// One thread prepares the next panel while the others clear the last. Rows in which no unit shows are set aside at the
// bottom, and still updated.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "backend/elimination.hpp"
#include "backend/parallel.hpp"

namespace smith::detail {

template <class Word>
class Eliminator {
public:
    Eliminator(View<Word> a, const Ring<Word>& ring, bool inverts)
        : a_(a),
          ring_(ring),
          inverts_(inverts),
          block_(ring.context().tuning.elimination_block(a.rows())),
          pivots_{0, index_range(0, a.rows()), index_range(0, a.cols()), {}, 0, 0} {}

    Pivots run() && {
        std::size_t live_end = a_.rows();
        Panel panel = next_panel(live_end);
        reduce_panel(panel.top, panel.bottom);
        while (panel.top != panel.bottom) {
            const std::size_t end = pivots_.count;
            if (end != panel.top) pivots_.block_ends.push_back(end);
            const std::size_t set_aside = live_end;
            for (std::size_t dead = panel.bottom; dead > end;) swap_rows(--dead, --live_end);
            panel = clear_and_advance(panel.top, live_end, set_aside);
        }
        pivots_.block_determinant = ring_.to_integer(pivot_product_);
        if (pivots_.count == a_.rows() && pivots_.count == a_.cols()) {
            pivots_.determinant = is_odd_ ? -pivots_.block_determinant : pivots_.block_determinant;
        }
        return std::move(pivots_);
    }

private:
    struct Panel {
        std::size_t top, bottom;
    };

    /// Empty when the elimination is over.
    Panel next_panel(std::size_t live_end) {
        const std::size_t top = pivots_.count;
        const Panel panel{top, top == a_.cols() ? top : std::min(top + block_, live_end)};
        panel_ = a_.row_range(panel.top, panel.bottom);
        return panel;
    }

    /// Brings the column swaps and the pivots of the last panel, whose rows start at `top`, to all other rows.
    /// Those in [live_end, set_aside) were in that panel. Returns the next panel, reduced.
    Panel clear_and_advance(std::size_t top, std::size_t live_end, std::size_t set_aside) {
        const std::size_t end = pivots_.count;
        const Panel next = next_panel(live_end);
        std::vector<Panel> bands{next};
        const auto add_bands = [&](std::size_t first, std::size_t last) {
            for (; first < last; first += band_rows) bands.push_back({first, std::min(first + band_rows, last)});
        };
        add_bands(next.bottom, live_end);
        if (end != top) add_bands(set_aside, a_.rows());
        if (end != top) add_bands(0, inverts_ || !pending_swaps_.empty() ? top : 0);
        const auto swaps = std::exchange(pending_swaps_, {});
        const auto pivot_rows = right_operand(top, bands.size() == 1 && next.top == next.bottom ? 0 : end - top, end);
        // Products of big integers are slow enough to share out one by one.
        const double nanoseconds =
            std::is_same_v<Word, Integer>
                ? 0
                : static_cast<double>(band_rows * (a_.cols() - first_column(end)) * (end - top) * sizeof(Word)) / 120;
        parallel_for(
            ring_.context(), bands.size(), nanoseconds,
            [&](std::size_t index) {
                const Panel band = bands[index];
                for (std::size_t row = band.top; row < band.bottom; ++row) {
                    for (const auto& [i, j] : swaps) std::swap(a_(row, i), a_(row, j));
                }
                if (inverts_ || band.top >= end) clear(pivot_rows, end - top, end, band);
                if (index == 0) reduce_panel(band.top, band.bottom);
            },
            IndexCosts::uneven);
        return next;
    }

    /// The kernels multiply this many rows at once.
    static constexpr std::size_t tile_rows = 6;
    static constexpr std::size_t short_row = 32;
    /// Enough rows to hide the set-up of a product, and few enough to balance the threads.
    static constexpr std::size_t band_rows = is_short<Word> ? 48 : std::is_same_v<Word, Long> ? 384 : 192;

    /// The columns before this one are no longer needed once there are `end` pivots.
    [[nodiscard]] std::size_t first_column(std::size_t end) const { return inverts_ ? 0 : end; }

    /// A short row costs less to update than a product costs to set up.
    [[nodiscard]] std::size_t leaf_rows() const { return a_.cols() <= short_row ? 4 * tile_rows : tile_rows; }

    /// Returns how many pivots the rows gave. Those rows come first, and are cleared from the others.
    std::size_t reduce_panel(std::size_t top, std::size_t bottom) {
        if (bottom - top <= leaf_rows()) return reduce_leaf(top, bottom);
        const std::size_t middle = top + round_up((bottom - top) / 2, tile_rows);
        const std::size_t upper = reduce_panel(top, middle);
        clear(right_operand(top, upper, pivots_.count), upper, pivots_.count, {middle, bottom});
        const std::size_t lower = reduce_panel(middle, bottom);
        clear(right_operand(middle, lower, pivots_.count), lower, pivots_.count, {top, middle});
        for (std::size_t i = 0; i < lower; ++i) swap_rows(top + upper + i, middle + i);
        return upper + lower;
    }

    std::size_t reduce_leaf(std::size_t top, std::size_t bottom) {
        std::size_t next = top;
        for (std::size_t i = top; i < bottom; ++i) {
            const std::size_t k = pivots_.count;
            const std::size_t j = k + ring_.first_unit(a_.row(i) + k, a_.cols() - k);
            if (j == a_.cols()) continue;
            swap_rows(next, i);
            swap_columns(k, j);
            pivot_product_ = ring_.times(pivot_product_, a_(next, k));
            const Word inverse = ring_.inverse(std::exchange(a_(next, k), 1));
            const std::size_t first = first_column(k + 1);
            const std::size_t width = a_.cols() - first;
            Word* pivot_row = a_.row(next) + first;
            ring_.combine(pivot_row, pivot_row, width, 0, inverse);
            for (std::size_t other = top; other < bottom; ++other) {
                if (other == next || a_(other, k) == 0) continue;
                const Word factor = ring_.negative(std::exchange(a_(other, k), 0));
                ring_.combine(a_.row(other) + first, pivot_row, width, 1, factor);
            }
            ++next;
            ++pivots_.count;
        }
        return next - top;
    }

    /// The `count` pivot rows from `source` on, whose pivots are in the columns just before `end`.
    [[nodiscard]] auto right_operand(std::size_t source, std::size_t count, std::size_t end) const {
        return ring_.operand(a_.row_range(source, source + count).col_range(first_column(end), a_.cols()),
                             Layout::plain);
    }

    template <class Right>
    void clear(const Right& pivot_rows, std::size_t count, std::size_t end, Panel rows) const {
        const View<Word> target = a_.row_range(rows.top, rows.bottom).col_range(first_column(end), a_.cols());
        if (count == 0 || target.empty()) return;
        const View<Word> columns = a_.row_range(rows.top, rows.bottom).col_range(end - count, end);
        // With an odd count the kernels read one more column, which another thread may be writing.
        if (!inverts_ && count % 2 == 0) return ring_.subtract_product(target, columns, pivot_rows);
        const Grid<Word> multipliers(columns);
        for (std::size_t i = 0; i < columns.rows(); ++i) std::fill_n(columns.row(i), count, 0);
        ring_.subtract_product(target, multipliers.view(), pivot_rows);
    }

    void swap_rows(std::size_t i, std::size_t j) {
        if (i == j) return;
        std::swap_ranges(a_.row(i), a_.row(i) + a_.cols(), a_.row(j));
        std::swap(pivots_.rows[i], pivots_.rows[j]);
        is_odd_ = !is_odd_;
    }

    /// Only in the panel for now: the other rows take all of its swaps in one pass.
    void swap_columns(std::size_t i, std::size_t j) {
        if (i == j) return;
        for (std::size_t row = 0; row < panel_.rows(); ++row) std::swap(panel_(row, i), panel_(row, j));
        pending_swaps_.emplace_back(i, j);
        std::swap(pivots_.cols[i], pivots_.cols[j]);
        is_odd_ = !is_odd_;
    }

    View<Word> a_;
    const Ring<Word>& ring_;
    bool inverts_;
    std::size_t block_;

    Pivots pivots_;
    View<Word> panel_;
    std::vector<std::pair<std::size_t, std::size_t>> pending_swaps_;
    Word pivot_product_ = 1;
    bool is_odd_ = false;
};

}  // namespace smith::detail
