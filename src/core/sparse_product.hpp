#pragma once

#include "smith/matrix.hpp"

namespace smith::detail {

/// For a.cols() == b.rows().
SparseMatrix sparse_product(const SparseMatrix& a, const SparseMatrix& b);

}  // namespace smith::detail
