// Kernels and saturations over the integers.
#pragma once

#include "core/context.hpp"
#include "smith/lattices.hpp"

namespace smith::detail {

SparseMatrix compute_sparse_kernel(const SparseMatrix& a, Context& context);
Saturation compute_saturation(const Matrix& a, Context& context);

}  // namespace smith::detail
