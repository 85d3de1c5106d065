// Polynomials at a matrix, and the forms over Q that they prove.
#pragma once

#include <optional>

#include "polynomial/chain.hpp"
#include "runtime/context.hpp"
#include "smith/solve.hpp"

namespace smith::detail {

/// An integer multiple of f(A).
Matrix value_at_matrix(const Polynomial& f, const RationalMatrix& a, Context& context);

/// The characteristic polynomial, if the Krylov sequence of the first unit vector is a basis. For tiny matrices.
std::optional<Polynomial> cyclic_annihilator(const RationalMatrix& a, const Integer& p);

/// Whether a candidate over Q, which reduces to the form of x I - A modulo p, is proved by its last factor at A and by
/// ranks. A no says nothing.
bool is_confirmed_by_ranks(const FactorChain& candidate, const RationalMatrix& a, const Integer& p, Context& context);
/// Whether that is likely to cost less than the primes that a bound asks for.
bool is_cheap_to_confirm(const FactorChain& image);

}  // namespace smith::detail
