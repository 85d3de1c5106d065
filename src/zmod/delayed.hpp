// A matrix over Z/m whose row operations wait until they make one large product.
#pragma once

#include <algorithm>
#include <vector>

#include "arith/ring.hpp"
#include "backend/parallel.hpp"

namespace smith::detail {

/// Stands for stored - factors^T pivots. Single rows and columns are brought up to date when they are read.
/// Rows are added at the end, and retired at the start.
template <class Word>
class DelayedRows {
public:
    using Line = std::vector<Word>;

    DelayedRows(Grid<Word> a, const Zmod<Word>& ring)
        : ring_(ring),
          end_(a.rows()),
          stored_(std::move(a)),
          pivots_(std::min(block, stored_.cols()), stored_.cols()),
          factors_(pivots_.rows(), end_) {}

    [[nodiscard]] std::size_t begin() const { return begin_; }
    [[nodiscard]] std::size_t end() const { return end_; }

    /// Indexed by row, and zero before begin().
    [[nodiscard]] Line column(std::size_t j) const {
        Line result(end_);
        for (std::size_t i = begin_; i < end_; ++i) result[i] = stored_(i, j);
        for (std::size_t k = 0; k < waiting_; ++k) subtract(result, begin_, pivots_(k, j), factors_.row(k));
        return result;
    }

    /// For a row that is zero before column `first`.
    [[nodiscard]] Line row(std::size_t i, std::size_t first) const {
        Line result(stored_.cols());
        std::copy(stored_.row(i) + first, stored_.row(i) + result.size(), result.data() + first);
        for (std::size_t k = 0; k < waiting_; ++k) subtract(result, first, factors_(k, i), pivots_.row(k));
        return result;
    }

    void set_row(std::size_t i, const Line& entries) {
        std::ranges::copy(entries, stored_.row(i));
        for (std::size_t k = 0; k < waiting_; ++k) factors_(k, i) = 0;
    }

    void append_row(const Line& entries) {
        if (end_ == stored_.rows()) {
            const std::size_t room = end_ + std::min(end_, stored_.cols());
            ring_.context().require_memory(2.0 * sizeof(Word) * static_cast<double>(room * stored_.cols()), "the rows");
            enlarge(stored_, room, stored_.cols());
            enlarge(factors_, factors_.rows(), room);
        }
        set_row(end_++, entries);
    }

    /// Forgets row i, whose place the first row takes.
    void retire_row(std::size_t i) {
        if (i != begin_) std::swap_ranges(stored_.row(i), stored_.row(i) + stored_.cols(), stored_.row(begin_));
        for (std::size_t k = 0; k < waiting_; ++k) std::swap(factors_(k, i), factors_(k, begin_));
        ++begin_;
    }

    /// Subtracts factors[i] times the pivot row from each row i. That is zero before column `first`, which must not
    /// fall from one call to the next.
    void subtract_multiples(const Line& factors, const Line& pivot, std::size_t first) {
        if (waiting_ == 0) first_changed_ = first;
        std::ranges::copy(factors, factors_.row(waiting_));
        std::ranges::copy(pivot, pivots_.row(waiting_));
        if (++waiting_ == pivots_.rows()) settle();
    }

    /// Does what waits, and returns all the rows.
    View<const Word> settle() {
        if (waiting_ == 0) return stored_.view();
        Grid<Word> left(end_ - begin_, waiting_);
        for (std::size_t i = begin_; i < end_; ++i) {
            for (std::size_t k = 0; k < waiting_; ++k) left(i - begin_, k) = factors_(k, i);
        }
        const View<const Word> right = pivots_.view().row_range(0, waiting_).col_range(first_changed_, stored_.cols());
        ring_.subtract_product(stored_.view().row_range(begin_, end_).col_range(first_changed_, stored_.cols()),
                               left.view(), ring_.operand(right, Layout::plain));
        waiting_ = 0;
        return stored_.view();
    }

private:
    /// More would speed up the products, and slow down the reading of rows and columns.
    static constexpr std::size_t block = std::is_same_v<Word, Integer> ? 32 : 64;

    void subtract(Line& line, std::size_t first, const Word& factor, const Word* source) const {
        if (factor == 0) return;
        ring_.combine(line.data() + first, source + first, line.size() - first, 1, ring_.negative(factor));
    }

    static void enlarge(Grid<Word>& grid, std::size_t rows, std::size_t cols) {
        Grid<Word> larger(rows, cols);
        for (std::size_t i = 0; i < grid.rows(); ++i) std::move(grid.row(i), grid.row(i) + grid.cols(), larger.row(i));
        grid = std::move(larger);
    }

    const Zmod<Word>& ring_;
    std::size_t begin_ = 0;
    std::size_t end_;
    Grid<Word> stored_, pivots_, factors_;
    std::size_t waiting_ = 0;
    std::size_t first_changed_ = 0;
};

}  // namespace smith::detail
