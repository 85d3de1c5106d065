// Copies of large matrices, on all threads and with polls.
#pragma once

#include "arith/pace.hpp"

namespace smith::detail {

/// Throws ResourceError if the machine cannot hold it.
Matrix zero_matrix(std::size_t rows, std::size_t cols, Pace pace);
Matrix submatrix(const Matrix& a, const Indices& rows, const Indices& cols, Pace pace);
Matrix transposed_submatrix(const Matrix& a, const Indices& rows, const Indices& cols, Pace pace);
Matrix transposed(const Matrix& a, Pace pace);

}  // namespace smith::detail
