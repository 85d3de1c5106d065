#pragma once

#include "runtime/context.hpp"
#include "smith/polynomial_form.hpp"

namespace smith::detail::exact {

/// The entries of a are in the ring.
Verdict polynomial_verdict(const PolynomialMatrix& a, const PolynomialTransform& claim, const PolynomialRing& ring,
                           Context& context);

}  // namespace smith::detail::exact
