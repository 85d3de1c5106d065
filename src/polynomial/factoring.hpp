#pragma once

#include "polynomial/domains.hpp"
#include "smith/polynomial_form.hpp"

namespace smith::detail {

/// The canonical irreducibles of an element that is not zero, by degree and then by coefficients from the top.
std::vector<IrreduciblePower> factor_polynomial(const Polynomial& f, const PolynomialDomain& domain);

}  // namespace smith::detail
