// The questions whose answers are vectors, through the logs of sparse elimination.
#pragma once

#include <optional>

#include "logged/scalars.hpp"
#include "smith/massager.hpp"

namespace smith::detail {

/// Some multiplier must be wanted. Empty if the dense route would give shorter ones, and soon.
std::optional<SparseTransform> logged_transform(const SparseMatrix& a, const Scalars& ring, Multipliers wanted,
                                                Context& context);
/// The Hermite or Howell form of the rows.
SparseMatrix logged_normal_form(const SparseMatrix& a, const Scalars& ring, Context& context);
/// U with U a = h, for that form h. Over Z it is unimodular.
SparseMatrix logged_normal_multiplier(const SparseMatrix& a, const SparseMatrix& h, const Scalars& ring,
                                      Context& context);
BasicKernel<SparseMatrix> logged_kernel(const SparseMatrix& a, const Scalars& ring, Context& context);
/// a must be square.
Massager logged_massager(const SparseMatrix& a, Context& context);

// a and b must have the same number of rows.

IntegerSolution logged_solution(const SparseMatrix& a, const Scalars& ring, const Matrix& b, Context& context);
std::optional<RationalMatrix> logged_rational_solution(const SparseMatrix& a, const Matrix& b, Context& context);

}  // namespace smith::detail
