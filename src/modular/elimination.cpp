// A panel of rows is brought to [I E] by halving it recursively, and then cleared from the other rows by one
// product. For the inverse, the columns of I are overwritten by the row operations, as in Gauss-Jordan in place.
// Rows in which no unit shows are set aside at the bottom, and still updated.
#include "modular/elimination.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "core/parallel.hpp"

namespace smith::detail {
namespace {

template <class Word>
class Eliminator {
public:
    Eliminator(View<Word> a, const Ring<Word>& ring, bool inverts)
        : a_(a),
          ring_(ring),
          inverts_(inverts),
          block_(ring.context().tuning.elimination_block(a.rows())),
          multipliers_(a.rows() > leaf_rows() ? a.rows() : 0, std::min(block_, a.cols())),
          pivots_{0, index_range(0, a.rows()), index_range(0, a.cols()), {}, 0} {}

    Pivots run() && {
        std::size_t live_end = a_.rows();
        while (pivots_.count < std::min(live_end, a_.cols())) {
            const std::size_t top = pivots_.count;
            const std::size_t bottom = std::min(top + block_, live_end);
            panel_ = a_.row_range(top, bottom);
            const std::size_t found = reduce_panel(top, bottom);
            finish_column_swaps(top, bottom);
            clear(top, found, bottom, a_.rows());
            if (inverts_) clear(top, found, 0, top);
            for (std::size_t dead = bottom; dead > top + found;) swap_rows(--dead, --live_end);
            if (found != 0) pivots_.block_ends.push_back(pivots_.count);
        }
        if (pivots_.count == a_.rows() && pivots_.count == a_.cols())
            pivots_.determinant = ring_.to_integer(determinant_);
        return std::move(pivots_);
    }

private:
    /// A short row costs less to update than a product costs to set up.
    [[nodiscard]] std::size_t leaf_rows() const { return a_.cols() <= 32 ? 24 : 6; }

    /// Returns how many pivots the rows gave. Those rows come first, and are cleared from the others.
    std::size_t reduce_panel(std::size_t top, std::size_t bottom) {
        if (bottom - top <= leaf_rows()) return reduce_leaf(top, bottom);
        const std::size_t middle = top + round_up((bottom - top) / 2, 6);
        const std::size_t upper = reduce_panel(top, middle);
        clear(top, upper, middle, bottom);
        const std::size_t lower = reduce_panel(middle, bottom);
        clear(middle, lower, top, middle);
        for (std::size_t i = 0; i < lower; ++i) swap_rows(top + upper + i, middle + i);
        return upper + lower;
    }

    std::size_t reduce_leaf(std::size_t top, std::size_t bottom) {
        std::size_t next = top;
        for (std::size_t i = top; i < bottom; ++i) {
            const std::size_t k = pivots_.count;
            std::size_t j = k;
            while (j < a_.cols() && !ring_.is_unit(a_(i, j))) ++j;
            if (j == a_.cols()) continue;
            swap_rows(next, i);
            swap_columns(k, j);
            determinant_ = ring_.times(determinant_, a_(next, k));
            const Word inverse = ring_.inverse(std::exchange(a_(next, k), 1));
            const std::size_t first = inverts_ ? 0 : k + 1;
            const std::size_t width = a_.cols() - first;
            Word* pivot_row = a_.row(next) + first;
            ring_.combine(pivot_row, pivot_row, width, 0, inverse);
            for (std::size_t other = top; other < bottom; ++other) {
                if (other == next || a_(other, k) == 0) continue;
                const auto factor = static_cast<Word>(-std::exchange(a_(other, k), 0));
                ring_.combine(a_.row(other) + first, pivot_row, width, 1, factor);
            }
            ++next;
            ++pivots_.count;
        }
        return next - top;
    }

    /// Clears the latest `count` pivots, whose rows start at `source`, from the rows [top, bottom).
    void clear(std::size_t source, std::size_t count, std::size_t top, std::size_t bottom) {
        const std::size_t first = inverts_ ? 0 : pivots_.count;
        if (count == 0 || top == bottom || first == a_.cols()) return;
        for (std::size_t i = top; i < bottom; ++i) {
            Word* entries = a_.row(i) + pivots_.count - count;
            std::move(entries, entries + count, multipliers_.row(i - top));
            if (inverts_) std::fill_n(entries, count, 0);
        }
        const View<Word> columns = a_.col_range(first, a_.cols());
        ring_.subtract_product(columns.row_range(top, bottom), multipliers_.view().block(0, 0, bottom - top, count),
                               columns.row_range(source, source + count), Layout::plain);
    }

    void swap_rows(std::size_t i, std::size_t j) {
        if (i == j) return;
        std::swap_ranges(a_.row(i), a_.row(i) + a_.cols(), a_.row(j));
        std::swap(pivots_.rows[i], pivots_.rows[j]);
        determinant_ = static_cast<Word>(-determinant_);
    }

    /// Only in the panel for now: the other rows take all of its swaps in one pass.
    void swap_columns(std::size_t i, std::size_t j) {
        if (i == j) return;
        for (std::size_t row = 0; row < panel_.rows(); ++row) std::swap(panel_(row, i), panel_(row, j));
        pending_swaps_.emplace_back(i, j);
        std::swap(pivots_.cols[i], pivots_.cols[j]);
        determinant_ = static_cast<Word>(-determinant_);
    }

    void finish_column_swaps(std::size_t top, std::size_t bottom) {
        if (pending_swaps_.empty()) return;
        parallel_for(ring_.context(), a_.rows(), 2 * static_cast<double>(pending_swaps_.size()), [&](std::size_t row) {
            if (row >= top && row < bottom) return;
            for (const auto& [i, j] : pending_swaps_) std::swap(a_(row, i), a_(row, j));
        });
        pending_swaps_.clear();
    }

    View<Word> a_;
    const Ring<Word>& ring_;
    bool inverts_;
    std::size_t block_;
    Grid<Word> multipliers_;
    Pivots pivots_;
    View<Word> panel_;
    std::vector<std::pair<std::size_t, std::size_t>> pending_swaps_;
    Word determinant_ = 1;
};

}  // namespace

template <class Word>
Pivots eliminate(View<Word> a, const Ring<Word>& ring) {
    return Eliminator<Word>(a, ring, false).run();
}

Pivots eliminate_modulo(const Operand& a, std::size_t prime, Context& context) {
    return with_ring(prime, context, [&](const auto& ring) { return eliminate(a.residues(ring).view(), ring); });
}

template <class Word>
Pivots invert(Grid<Word>& a, const Ring<Word>& ring) {
    const std::size_t n = a.rows();
    Pivots pivots = Eliminator<Word>(a.view(), ring, true).run();
    // Modulo a prime every row of a nonsingular matrix gives a pivot in its turn, so only columns have moved.
    if (pivots.count != n || std::is_sorted(pivots.cols.begin(), pivots.cols.end())) return pivots;
    Indices places = pivots.cols;
    for (std::size_t i = 0; i < n; ++i) {
        while (places[i] != i) {
            std::swap_ranges(a.row(i), a.row(i) + n, a.row(places[i]));
            std::swap(places[i], places[places[i]]);
        }
    }
    return pivots;
}

template Pivots eliminate(View<Short>, const Ring<Short>&);
template Pivots eliminate(View<double>, const Ring<double>&);
template Pivots eliminate(View<Integer>, const Ring<Integer>&);
template Pivots invert(Grid<Short>&, const Ring<Short>&);
template Pivots invert(Grid<double>&, const Ring<double>&);

}  // namespace smith::detail
