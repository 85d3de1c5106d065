// Forms modulo a prime of any size. These may run inside a parallel loop.
#pragma once

#include "polynomial/chain.hpp"
#include "runtime/context.hpp"
#include "smith/solve.hpp"

namespace smith::detail {

/// The entries have integer coefficients and no negative power.
FactorChain chain_modulo(const PolynomialMatrix& a, const Integer& p, Context& context);

/// A lower bound on the rank of such a matrix: that of its value at a point.
std::size_t rank_at_point(const PolynomialMatrix& a, const Integer& point, const Integer& p, Context& context);

/// That of x I - A, for a p that does not divide the denominator. If `basis` is given, it gets the P of A P = P F.
/// `block_rows` is the number of Krylov sequences that run at once, and 0 takes x I - A as it is.
FactorChain similarity_chain_modulo(const RationalMatrix& a, const Integer& p, std::size_t block_rows, Random random,
                                    Context& context, Matrix* basis = nullptr);
std::size_t krylov_block_rows(std::size_t order);

}  // namespace smith::detail
