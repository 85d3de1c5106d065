// The Frobenius form of a square matrix, over Q for p = 0, and otherwise modulo a prime that does not divide its
// denominator.
#pragma once

#include "polynomial/chain.hpp"
#include "runtime/context.hpp"
#include "smith/polynomial_form.hpp"

namespace smith::detail {

/// The Smith form of x I - A.
FactorChain similarity_chain(const RationalMatrix& a, const Integer& p, Context& context);
FrobeniusTransform similarity_transform(const RationalMatrix& a, const Integer& p, Context& context);

}  // namespace smith::detail
