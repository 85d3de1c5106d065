// Blocked elimination over Z/m on pivots that are units.
#pragma once

#include <cstddef>

#include "backend/long_ring.hpp"
#include "base/shape.hpp"
#include "runtime/ranks/division.hpp"

namespace smith::detail {

struct Pivots {
    std::size_t count = 0;
    /// Row i and column j of the result were rows[i] and cols[j] of the input. Pivot k is at (k, k).
    Indices rows, cols;
    /// Where each block of pivots ends.
    Indices block_ends;
    /// The determinant modulo m if every row and column has a pivot, and otherwise 0.
    Integer determinant;
    /// That of the leading block of the result's order.
    Integer block_determinant;

    [[nodiscard]] RankBlock block() const {
        const auto end = static_cast<std::ptrdiff_t>(count);
        return {{rows.begin(), rows.begin() + end}, {cols.begin(), cols.begin() + end}};
    }
};

/// Afterwards a[count.., count..] is the Schur complement, which is zero if m is prime. The pivot rows of a block
/// [k0, k1) stand for the equations x[k0..k1) = -a[k0..k1, k1..] x[k1..]. The rest of a is undefined.
/// Where a division of the rows is given, `a` has those that this rank holds, and the result does not depend on it.
template <class Word>
Pivots eliminate(View<Word> a, const Division& rows, const Zmod<Word>& ring);
template <class Word>
Pivots eliminate(View<Word> a, const Zmod<Word>& ring) {
    return eliminate(a, Division(a.rows()), ring);
}

/// After that: gives each row of x, which is zero at the pivots and in their order, its entries there.
template <class Word>
void substitute_pivots(View<Word> x, View<const Word> a, const Division& rows, const Pivots& pivots,
                       const Zmod<Word>& ring) {
    Grid<Word> room;
    for (std::size_t b = pivots.block_ends.size(); b-- > 0;) {
        const std::size_t begin = b == 0 ? 0 : pivots.block_ends[b - 1];
        const std::size_t end = pivots.block_ends[b];
        ring.subtract_product(
            x.col_range(begin, end), x.col_range(end, a.cols()),
            ring.operand(rows.row_range(a.col_range(end, a.cols()), begin, end, room), Layout::transposed));
    }
}

/// As eliminate(), where the entries are not wanted afterwards.
template <class Word>
Pivots find_pivots(Grid<Word> a, const Division& rows, const Zmod<Word>& ring);

/// With the rows and columns in the result's order, and P the block of the pivots, replaces [P B; C D] by
/// [P^-1, P^-1 B; -C P^-1, D - C P^-1 B].
template <class Word>
Pivots exchange_pivots(View<Word> a, const Division& rows, const Zmod<Word>& ring);
template <class Word>
Pivots exchange_pivots(View<Word> a, const Zmod<Word>& ring) {
    return exchange_pivots(a, Division(a.rows()), ring);
}

/// Replaces the square matrix a by its inverse modulo a prime. If a pivot is missing, then the leading
/// block becomes the inverse of the block that the pivots select.
template <class Word>
Pivots invert(Grid<Word>& a, const Division& rows, const Zmod<Word>& ring);
template <class Word>
Pivots invert(Grid<Word>& a, const Zmod<Word>& ring) {
    return invert(a, Division(a.rows()), ring);
}

}  // namespace smith::detail
