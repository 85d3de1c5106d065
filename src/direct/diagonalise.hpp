// Euclid's algorithm over any Euclidean domain. The smallest entry reduces its column, and once that is clear its row,
// until it stands alone. Each turn makes the smallest entry smaller, so it ends.
//
// A domain has an Element, which is zero when default-constructed, and these functions:
//
//     size(x)                     its Euclidean size as an unsigned number; for zero the largest, and 0 for a unit
//     quotient(x, y)              a q for which x - q y is zero or smaller than y
//     subtract_product(x, q, y)   x -= q y; false if the result cannot be held
#pragma once

#include <algorithm>
#include <optional>

#include "base/grid.hpp"

namespace smith::detail {

/// Is told of each step once it is made, with the indices of the whole matrix. It may scale a row by a unit.
struct Unwatched {
    /// Of pivots of one size, that with the least burden is taken. A watcher that has none saves the search.
    static constexpr bool has_burden = false;
    static std::size_t burden(std::size_t /*row*/) { return 0; }
    /// The row and the column were swapped with those of the corner.
    static void moved(std::size_t /*corner*/, std::size_t /*row*/, std::size_t /*col*/) {}
    /// The line has lost q times that of the corner.
    static void reduced_row(std::size_t /*corner*/, std::size_t /*row*/, const auto& /*q*/) {}
    static void reduced_column(std::size_t /*corner*/, std::size_t /*col*/, const auto& /*q*/) {}
};

/// Works on the first `rows` x `cols` entries. Further columns take part in the row operations and further rows in the
/// column operations, so [A I; I 0] becomes [D U; V 0] with U A V = D.
template <class Domain, class Watcher = Unwatched>
class Diagonaliser {
public:
    using Element = typename Domain::Element;

    Diagonaliser(View<Element> a, std::size_t rows, std::size_t cols, const Domain& domain, Watcher watcher = {})
        : a_(a), rows_(rows), cols_(cols), domain_(domain), watcher_(watcher) {}

    /// Returns the rank; the nonzero entries of D come first on its diagonal. Empty if an entry could not be held.
    std::optional<std::size_t> run() && {
        while (move_smallest_to_corner(rows_, cols_)) {
            if (!isolate_corner()) return std::nullopt;
            ++corner_;
            if (--rows_ == 0 || --cols_ == 0) break;
            a_ = a_.block(1, 1, a_.rows() - 1, a_.cols() - 1);
        }
        return corner_;
    }

private:
    static bool is_zero(const Element& x) { return x == Element(); }

    /// Of the first `rows` x `cols`. False if all are zero.
    bool move_smallest_to_corner(std::size_t rows, std::size_t cols) {
        std::size_t row = 0;
        std::size_t col = 0;
        const auto of_zero = domain_.size(Element());
        auto least = of_zero;
        std::size_t least_burden = 0;
        for (std::size_t i = 0; i < rows && (least != 0 || Watcher::has_burden); ++i) {
            std::optional<std::size_t> burden;
            for (std::size_t j = 0; j < cols; ++j) {
                const auto size = domain_.size(a_(i, j));
                if (Watcher::has_burden ? size > least || size == of_zero : size >= least) continue;
                if constexpr (Watcher::has_burden) {
                    if (!burden) burden = watcher_.burden(corner_ + i);
                    if (size == least && *burden >= least_burden) continue;
                    least_burden = *burden;
                }
                least = size;
                row = i;
                col = j;
            }
        }
        if (row != 0) std::swap_ranges(a_.row(0), a_.row(0) + a_.cols(), a_.row(row));
        for (std::size_t i = 0; col != 0 && i < a_.rows(); ++i) std::swap(a_(i, 0), a_(i, col));
        watcher_.moved(corner_, corner_ + row, corner_ + col);
        return least != of_zero;
    }

    /// Leaves it alone in its row and column.
    bool isolate_corner() {
        while (true) {
            bool is_clear = true;
            for (std::size_t i = 1; i < rows_; ++i) {
                if (!is_zero(a_(i, 0)) && !reduce_row(i)) return false;
                is_clear = is_clear && is_zero(a_(i, 0));
            }
            if (!is_clear) {
                move_smallest_to_corner(rows_, 1);
                continue;
            }
            // A unit clears its row, which only further rows would show.
            if (std::is_same_v<Watcher, Unwatched> && rows_ == a_.rows() && domain_.size(a_(0, 0)) == 0) {
                std::fill_n(a_.row(0) + 1, cols_ - 1, Element());
                return true;
            }
            for (std::size_t j = 1; j < cols_; ++j) {
                if (!is_zero(a_(0, j)) && !reduce_column(j)) return false;
                is_clear = is_clear && is_zero(a_(0, j));
            }
            if (is_clear) return true;
            move_smallest_to_corner(1, cols_);
        }
    }

    bool reduce_row(std::size_t i) {
        const Element quotient = domain_.quotient(a_(i, 0), a_(0, 0));
        bool fits = true;
        for (std::size_t j = 0; j < a_.cols(); ++j) fits &= domain_.subtract_product(a_(i, j), quotient, a_(0, j));
        watcher_.reduced_row(corner_, corner_ + i, quotient);
        return fits;
    }

    /// The first column is clear.
    bool reduce_column(std::size_t j) {
        const Element quotient = domain_.quotient(a_(0, j), a_(0, 0));
        bool fits = domain_.subtract_product(a_(0, j), quotient, a_(0, 0));
        for (std::size_t i = rows_; i < a_.rows(); ++i) fits &= domain_.subtract_product(a_(i, j), quotient, a_(i, 0));
        watcher_.reduced_column(corner_, corner_ + j, quotient);
        return fits;
    }

    View<Element> a_;
    std::size_t rows_, cols_;
    const Domain& domain_;
    [[no_unique_address]] Watcher watcher_;
    /// How many pivots stand alone.
    std::size_t corner_ = 0;
};

}  // namespace smith::detail
