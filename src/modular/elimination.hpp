// Blocked elimination over Z/m on pivots that are units.
#pragma once

#include <algorithm>
#include <cstddef>

#include "core/parallel.hpp"
#include "core/shape.hpp"
#include "modular/operand.hpp"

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
};

/// Afterwards a[count.., count..] is the Schur complement, which is zero if m is prime. The pivot rows of a block
/// [k0, k1) stand for the equations x[k0..k1) = -a[k0..k1, k1..] x[k1..]. The rest of a is undefined.
template <class Word>
Pivots eliminate(View<Word> a, const Ring<Word>& ring);

/// The pivots of a copy of a, modulo a prime.
Pivots eliminate_modulo(const Operand& a, std::size_t prime, Context& context);

/// Replaces the square matrix a by its inverse modulo a prime. If a pivot is missing, then the leading
/// block becomes the inverse of the block that the pivots select.
template <class Word>
Pivots invert(Grid<Word>& a, const Ring<Word>& ring);

/// Calls body(index) for `count` independent eliminations of a. Panels keep one thread busy, so whole eliminations
/// go to the threads, unless one takes too long to leave it unpolled.
template <class Body>
void for_each_elimination(Context& context, std::size_t count, const Operand& a, const Body& body) {
    const auto entries = static_cast<double>(a.rows()) * static_cast<double>(a.cols());
    const double nanoseconds =
        entries * (2 + static_cast<double>(a.bits()) / 20 + static_cast<double>(std::min(a.rows(), a.cols())) / 200);
    const std::size_t whole = nanoseconds < 50e6 ? count - count % static_cast<std::size_t>(context.threads()) : 0;
    parallel_for(context, whole, nanoseconds, body);
    for (std::size_t index = whole; index < count; ++index) {
        context.poll(static_cast<double>(index) / static_cast<double>(count));
        body(index);
    }
}

}  // namespace smith::detail
