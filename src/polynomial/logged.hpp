// A matrix of polynomials with few nonzeros goes through sparse elimination and its logs, as one of integers does.
// Each function is empty where that would not pay.
#pragma once

#include <optional>

#include "polynomial/polynomial.hpp"

namespace smith::detail {

std::optional<PolynomialForm> logged_form(const PolynomialMatrix& a, const PolynomialDomain& domain, Context& context);
std::optional<std::size_t> logged_rank(const PolynomialMatrix& a, const PolynomialDomain& domain, Context& context);
std::optional<Polynomial> logged_determinant(const PolynomialMatrix& a, const PolynomialDomain& domain,
                                             Context& context);
std::optional<PolynomialTransform> logged_transform(const PolynomialMatrix& a, const PolynomialDomain& domain,
                                                    Multipliers wanted, Context& context);

}  // namespace smith::detail
