// The one entry point for each question about a dense matrix of polynomials, whose entries are elements of the domain.
#pragma once

#include "polynomial/domains.hpp"
#include "runtime/context.hpp"
#include "smith/polynomial_form.hpp"

namespace smith::detail {

/// Whether it is D (x I - A) for constant matrices, with D diagonal, and large enough for the route that those have.
bool is_pencil(const PolynomialMatrix& a);

PolynomialForm polynomial_form(const PolynomialMatrix& a, const PolynomialDomain& domain, Context& context);
std::size_t polynomial_rank(const PolynomialMatrix& a, const PolynomialDomain& domain, Context& context);
/// Of a square matrix.
Polynomial polynomial_determinant(const PolynomialMatrix& a, const PolynomialDomain& domain, Context& context);

PolynomialTransform polynomial_transform(const PolynomialMatrix& a, const PolynomialDomain& domain, Multipliers wanted,
                                         Context& context);
/// Its columns are a basis of the solutions of A v = 0.
PolynomialMatrix polynomial_kernel(const PolynomialMatrix& a, const PolynomialDomain& domain, Context& context);

}  // namespace smith::detail
