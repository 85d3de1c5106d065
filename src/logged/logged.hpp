// The questions of lattice/lattice.hpp for a matrix in any storage. Each takes the sparse route or the dense one, as
// the planner says.
#pragma once

#include <optional>

#include "runtime/context.hpp"
#include "smith/massager.hpp"
#include "smith/solve.hpp"
#include "smith/transform.hpp"

namespace smith::detail {

SparseTransform compute_sparse_transform(const SparseMatrix& a, Multipliers wanted, Context& context);

/// The row form.
SparseMatrix compute_sparse_hermite(const SparseMatrix& a, Context& context);

/// a must be square.
Massager compute_sparse_massager(const SparseMatrix& a, Context& context);

SparseMatrix compute_sparse_kernel(const SparseMatrix& a, Context& context);

/// a and b must have the same number of rows.
std::optional<RationalMatrix> compute_sparse_solution(const SparseMatrix& a, const Matrix& b, Context& context);
IntegerSolution compute_sparse_integer_solution(const SparseMatrix& a, const Matrix& b, Context& context);

}  // namespace smith::detail
