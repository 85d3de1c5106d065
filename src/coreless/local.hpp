// Modulo a power of a prime, an entry with the fewest factors of it in its row and its column is a pivot. So a matrix
// that hardly fills in is eliminated to the end, however many of its pivots are no units.
#pragma once

#include "coreless/compressed.hpp"
#include "cost/model.hpp"
#include "groups/chain.hpp"

namespace smith::detail {

/// For the sizes of a core modulo a prime: whether its dense block is no larger than the matrix.
inline bool hardly_fills_in(const Sizes& sizes, const Compressed& a) {
    return real(sizes.sparse.dense_order) * real(sizes.sparse.dense_order) <= real(a.terms());
}

/// The orders of the cyclic summands of the kernel modulo m. Empty if m has a prime power above double_modulus_limit,
/// or the cheap pivots leave much of the matrix.
std::optional<Chain> local_kernel_orders(const Compressed& a, const Integer& m, Context& context);

}  // namespace smith::detail
