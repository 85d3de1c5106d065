// As arith/copies.hpp, for sparse matrices.
#pragma once

#include "arith/copies.hpp"

namespace smith::detail {

SparseMatrix transposed(const SparseMatrix& a, Pace pace);

/// What the matrix takes in memory.
double bytes_of(const SparseMatrix& a, Pace pace);

}  // namespace smith::detail
