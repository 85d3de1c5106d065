// The questions of zmod/zmod.hpp, through the logs of sparse elimination.
#pragma once

#include "zmod/zmod.hpp"

namespace smith::detail {

BasicKernel<SparseMatrix> logged_kernel_modulo(const SparseMatrix& a, const Integer& m, Context& context);

/// Some multiplier must be wanted.
SparseTransform logged_transform_modulo(const SparseMatrix& a, const Integer& m, Multipliers wanted, Context& context);

SparseMatrix logged_howell_form(const SparseMatrix& a, const Integer& m, Context& context);

std::optional<Matrix> logged_solution_modulo(const SparseMatrix& a, const Matrix& b, const Integer& m,
                                             Context& context);

}  // namespace smith::detail
