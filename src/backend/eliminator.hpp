// The elimination itself, for any ring with the interface of backend/ring.hpp.
//
// A panel of rows is brought to [I E] by halving it recursively, and then cleared from the other rows by one
// product. For the inverse, the columns of I are overwritten by the row operations, as in Gauss-Jordan in place.
// Rows in which no unit shows are set aside at the bottom, and still updated.
//
// Where there are few threads, one prepares the next panel while the others clear the last. Where the rows are divided,
// every rank gets a copy of the panel and reduces it, and then clears its own rows.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "backend/elimination.hpp"
#include "backend/parallel.hpp"
#include "runtime/checkpoint/checkpoint.hpp"
#include "runtime/checkpoint/divided_records.hpp"

namespace smith::detail {

/// What the caller reads afterwards, besides the pivots.
enum class Leaves { nothing, complement, inverse };

template <class Word>
class Eliminator {
public:
    Eliminator(View<Word> own, const Division& rows, const Zmod<Word>& ring, Leaves leaves)
        : own_(own),
          rows_(rows),
          ring_(ring),
          leaves_(leaves),
          inverts_(leaves == Leaves::inverse),
          block_(ring.context().tuning.elimination_block(rows.count())),
          pivots_{0, index_range(0, rows.count()), index_range(0, own.cols()), {}, 0, 0},
          live_end_(rows.count()) {}

    Pivots run() && {
        rows_.require_same({&ring_.modulus(), 1});
        const auto start = [&](Archive& key) {
            key(ring_.modulus(), sizeof(Word), leaves_, block_, hash_of_divided(own_, rows_));
        };
        const auto state = [&](Archive& archive) { describe_state(archive); };
        Record record(ring_.context(), {inverts_ ? "inverse" : "elimination", 1}, start);
        record.load(state);
        const bool has_work = !is_over();
        for (reduce_next_panel(); panel_.rows() != 0;) {
            if (pivots_.count != top_) pivots_.block_ends.push_back(pivots_.count);
            const std::size_t set_aside = live_end_;
            put_panel_back();
            const bool saves = !is_over() && record.is_due();
            const bool has_next = clear_other_rows(set_aside, !saves);
            if (saves) record.save(state);
            if (!has_next) reduce_next_panel();
        }
        if (has_work && rows_.count() > block_) record.finish(state);
        pivots_.block_determinant = ring_.to_integer(pivot_product_);
        if (pivots_.count == rows_.count() && pivots_.count == cols()) {
            pivots_.determinant = is_odd_ ? -pivots_.block_determinant : pivots_.block_determinant;
        }
        return std::move(pivots_);
    }

private:
    struct Range {
        std::size_t top, bottom;
    };

    [[nodiscard]] std::size_t cols() const { return own_.cols(); }

    /// Empty when the elimination is over.
    [[nodiscard]] Range next_panel() const {
        const std::size_t top = pivots_.count;
        return {top, top == cols() ? top : std::min(top + block_, live_end_)};
    }

    [[nodiscard]] bool is_over() const { return next_panel().top == next_panel().bottom; }

    /// Between two panels.
    void describe_state(Archive& archive) {
        archive(pivots_.count, pivots_.rows, pivots_.cols, pivots_.block_ends, live_end_, pivot_product_, is_odd_);
        if (!is_over() || leaves_ != Leaves::nothing) archive_rows(archive, own_, rows_);
    }

    void reduce_next_panel() {
        const Range next = next_panel();
        top_ = next.top;
        if (rows_.is_divided()) {
            if (copy_.rows() == 0) copy_ = Grid<Word>(block_, cols());
            panel_ = copy_.view().row_range(0, next.bottom - top_);
            rows_.gather_rows<Word>(needed(own_), index_range(top_, next.bottom), needed(panel_));
        } else {
            panel_ = own_.row_range(top_, next.bottom);
        }
        reduce_panel(0, panel_.rows());
    }

    /// Sends the rows that gave no pivot to the bottom.
    void put_panel_back() {
        for (std::size_t i = 0; rows_.is_divided() && i < panel_.rows(); ++i) {
            const View<Word> row = needed(panel_).row_range(i, i + 1);
            if (rows_.holds(top_ + i)) std::copy_n(row.row(0), row.cols(), needed(own_).row(rows_.place(top_ + i)));
        }
        Swaps swaps;
        for (std::size_t dead = top_ + panel_.rows(); dead > pivots_.count;) {
            swaps.emplace_back(--dead, --live_end_);
            record_row_swap(dead, live_end_);
        }
        rows_.swap_rows(needed(own_), swaps);
    }

    /// Brings the column swaps and the pivots of the last panel to all other rows. Those from live_end_ to `set_aside`
    /// were in it. Returns whether it has also reduced the next panel.
    bool clear_other_rows(std::size_t set_aside, bool may_look_ahead) {
        Context& context = ring_.context();
        const std::size_t end = pivots_.count;
        const std::size_t count = end - top_;
        const Range next = next_panel();
        std::vector<Range> ranges{{end, live_end_}};
        if (count != 0) ranges.push_back({set_aside, rows_.count()});
        if (count != 0) ranges.push_back({0, inverts_ || !pending_swaps_.empty() ? top_ : 0});
        std::size_t busy_rows = 0;
        for (Range& range : ranges) {
            const bool is_busy = inverts_ || range.top >= end;
            range = {rows_.place(range.top), rows_.place(range.bottom)};
            if (is_busy) busy_rows += range.bottom - range.top;
        }
        // Clearing and reducing a panel takes about as long as clearing three.
        const auto threads = static_cast<std::size_t>(context.threads());
        const bool looks_ahead =
            may_look_ahead && !rows_.is_divided() && (threads <= 2 || busy_rows >= 3 * block_ * threads);
        const std::size_t rounds = ceil_div(busy_rows + 1, band_rows * threads);
        const std::size_t height =
            looks_ahead ? band_rows : round_up(ceil_div(busy_rows + 1, rounds * threads), tile_rows);
        std::vector<Range> bands;
        if (looks_ahead) bands.push_back({std::exchange(ranges.front().top, next.bottom), next.bottom});
        for (const Range& range : ranges) {
            for (std::size_t first = range.top; first < range.bottom; first += height)
                bands.push_back({first, std::min(first + height, range.bottom)});
        }
        const Swaps swaps = std::exchange(pending_swaps_, {});
        const auto pivot_rows = right_operand(0, busy_rows == 0 ? 0 : count, end);
        parallel_for(
            context, bands.size(), product_nanoseconds(height, count, cols() - first_column(end)),
            [&](std::size_t index) {
                const View<Word> band = own_.row_range(bands[index].top, bands[index].bottom);
                for (std::size_t row = 0; row < band.rows(); ++row) {
                    for (const auto& [i, j] : swaps) std::swap(band(row, i), band(row, j));
                }
                if (inverts_ || bands[index].top >= rows_.place(end)) clear(pivot_rows, count, end, band);
                if (looks_ahead && index == 0) reduce_next_panel();
            },
            IndexCosts::uneven);
        return looks_ahead;
    }

    /// The kernels multiply this many rows at once.
    static constexpr std::size_t tile_rows = 6;
    static constexpr std::size_t short_row = 32;
    /// Enough for a unit to show in the last row of a window, even modulo several small primes.
    static constexpr std::size_t spare_columns = 32;
    /// Enough rows to hide the set-up of a product, and few enough to balance the threads.
    static constexpr std::size_t band_rows = is_short<Word> ? 48 : std::is_same_v<Word, Long> ? 384 : 192;

    /// For a loop of products. Those of big integers are slow enough to share out one by one.
    static double product_nanoseconds(std::size_t rows, std::size_t depth, std::size_t cols) {
        return std::is_same_v<Word, Integer> ? 0 : static_cast<double>(rows * depth * cols * sizeof(Word)) / 120;
    }

    /// The columns before this one are no longer needed once there are `end` pivots.
    [[nodiscard]] std::size_t first_column(std::size_t end) const { return inverts_ ? 0 : end; }
    /// The columns that the panel and the rows below it still need.
    [[nodiscard]] View<Word> needed(View<Word> rows) const { return rows.col_range(first_column(top_), cols()); }

    /// A short row costs less to update than a product costs to set up.
    [[nodiscard]] std::size_t leaf_rows() const { return cols() <= short_row ? 4 * tile_rows : tile_rows; }

    /// Returns how many pivots these rows of the panel gave. Those rows come first, and are cleared from the others.
    std::size_t reduce_panel(std::size_t top, std::size_t bottom) {
        if (bottom - top <= leaf_rows()) return reduce_leaf(top, bottom);
        if (reduce_by_window(top, bottom)) return bottom - top;
        const std::size_t middle = top + round_up((bottom - top) / 2, tile_rows);
        const std::size_t upper = reduce_panel(top, middle);
        clear(right_operand(top, upper, pivots_.count), upper, pivots_.count, panel_.row_range(middle, bottom));
        const std::size_t lower = reduce_panel(middle, bottom);
        clear(right_operand(middle, lower, pivots_.count), lower, pivots_.count, panel_.row_range(top, middle));
        for (std::size_t i = 0; i < lower; ++i) swap_rows(top + upper + i, middle + i);
        return upper + lower;
    }

    /// As a rule, long rows find their pivots among the first few columns. Then the same steps on those alone give the
    /// inverse of the pivots' block, and one product, which threads can share, does the rest. Otherwise nothing
    /// changes.
    bool reduce_by_window(std::size_t top, std::size_t bottom) {
        const std::size_t count = bottom - top;
        const std::size_t k = pivots_.count;
        const std::size_t width = std::min(count + spare_columns, cols() - k);
        if (count < 4 * tile_rows || width < count || cols() - first_column(k) < 4 * width) return false;
        const View<Word> rows = panel_.row_range(top, bottom);
        Grid<Word> window(rows.col_range(k, k + width));
        Eliminator narrow(window.view(), Division(count), ring_, Leaves::inverse);
        narrow.panel_ = window.view();
        if (narrow.reduce_panel(0, count) != count) return false;

        for (const auto& [i, j] : narrow.pending_swaps_) swap_columns(k + i, k + j);
        pivot_product_ = ring_.times(pivot_product_, narrow.pivot_product_);
        pivots_.count += count;
        const View<Word> inverse = window.view().col_range(0, count);
        Grid<Word> negated(count, count);
        for (std::size_t i = 0; i < count; ++i)
            std::transform(inverse.row(i), inverse.row(i) + count, negated.row(i), Zmod<Word>::negative);
        const View<Word> rest = rows.col_range(first_column(k + count), cols());
        constexpr std::size_t piece = is_short<Word> ? 128 : 256;
        parallel_for(ring_.context(), ceil_div(rest.cols(), piece), product_nanoseconds(count, count, piece),
                     [&](std::size_t index) {
                         const View<Word> target =
                             rest.col_range(index * piece, std::min((index + 1) * piece, rest.cols()));
                         const Grid<Word> source(target);
                         for (std::size_t i = 0; i < count; ++i) std::fill_n(target.row(i), target.cols(), 0);
                         ring_.subtract_product(target, negated.view(), ring_.operand(source.view(), Layout::plain));
                     });
        for (std::size_t i = 0; inverts_ && i < count; ++i) std::copy_n(inverse.row(i), count, rows.row(i) + k);
        return true;
    }

    std::size_t reduce_leaf(std::size_t top, std::size_t bottom) {
        std::size_t next = top;
        for (std::size_t i = top; i < bottom; ++i) {
            const std::size_t k = pivots_.count;
            const std::size_t j = k + ring_.first_unit(panel_.row(i) + k, cols() - k);
            if (j == cols()) continue;
            swap_rows(next, i);
            swap_columns(k, j);
            pivot_product_ = ring_.times(pivot_product_, panel_(next, k));
            const Word inverse = ring_.inverse(std::exchange(panel_(next, k), 1));
            const std::size_t first = first_column(k + 1);
            const std::size_t width = cols() - first;
            Word* pivot_row = panel_.row(next) + first;
            ring_.combine(pivot_row, pivot_row, width, 0, inverse);
            for (std::size_t other = top; other < bottom; ++other) {
                if (other == next || panel_(other, k) == 0) continue;
                const Word factor = ring_.negative(std::exchange(panel_(other, k), 0));
                ring_.combine(panel_.row(other) + first, pivot_row, width, 1, factor);
            }
            ++next;
            ++pivots_.count;
        }
        return next - top;
    }

    /// The `count` pivot rows from row `source` of the panel on, whose pivots are in the columns just before `end`.
    [[nodiscard]] auto right_operand(std::size_t source, std::size_t count, std::size_t end) const {
        return ring_.operand(panel_.row_range(source, source + count).col_range(first_column(end), cols()),
                             Layout::plain);
    }

    template <class Right>
    void clear(const Right& pivot_rows, std::size_t count, std::size_t end, View<Word> rows) const {
        const View<Word> target = rows.col_range(first_column(end), cols());
        if (count == 0 || target.empty()) return;
        const View<Word> columns = rows.col_range(end - count, end);
        // With an odd count the kernels read one more column, which another thread may be writing.
        if (!inverts_ && count % 2 == 0) return ring_.subtract_product(target, columns, pivot_rows);
        const Grid<Word> multipliers(columns);
        for (std::size_t i = 0; i < columns.rows(); ++i) std::fill_n(columns.row(i), count, 0);
        ring_.subtract_product(target, multipliers.view(), pivot_rows);
    }

    void swap_rows(std::size_t i, std::size_t j) {
        if (i == j) return;
        std::swap_ranges(panel_.row(i), panel_.row(i) + cols(), panel_.row(j));
        record_row_swap(top_ + i, top_ + j);
    }

    void record_row_swap(std::size_t i, std::size_t j) {
        std::swap(pivots_.rows[i], pivots_.rows[j]);
        is_odd_ = is_odd_ != (i != j);
    }

    /// Only in the panel for now: the other rows take all of its swaps in one pass.
    void swap_columns(std::size_t i, std::size_t j) {
        if (i == j) return;
        for (std::size_t row = 0; row < panel_.rows(); ++row) std::swap(panel_(row, i), panel_(row, j));
        pending_swaps_.emplace_back(i, j);
        std::swap(pivots_.cols[i], pivots_.cols[j]);
        is_odd_ = !is_odd_;
    }

    View<Word> own_;
    Division rows_;
    const Zmod<Word>& ring_;
    Leaves leaves_;
    bool inverts_;
    std::size_t block_;

    Pivots pivots_;
    /// The rows from here on have been set aside.
    std::size_t live_end_;
    /// The rows from top_ on, in place or in a copy.
    View<Word> panel_;
    std::size_t top_ = 0;
    Grid<Word> copy_;
    Swaps pending_swaps_;
    Word pivot_product_ = 1;
    bool is_odd_ = false;
};

}  // namespace smith::detail
