// Sparse test matrices, and switches that force each step of sparse elimination on them.
#pragma once

#include <vector>

#include "support/matrices.hpp"

namespace smith::testing {

/// The defaults; then, on any matrix: rounds, the array, a sweep and panels of two rows, and a sweep alone.
std::vector<detail::Tuning> every_sparse_route();

/// Adds multiples of rows and of columns to others, and swaps some.
Matrix scrambled(Matrix a, Random& random, std::size_t steps, const Integer& multiplier);

/// Small matrices of all shapes. Some have no units, and some have entries at the limits of 15, 31 and 62 bits.
std::vector<Matrix> sparse_samples(std::size_t count);

SparseMatrix cycle_laplacian(std::size_t n);
/// That of a random tree, with weights from 1 to 12.
SparseMatrix weighted_tree(Random& random, std::size_t n);
/// That of a k x k grid, with the border as the sink.
SparseMatrix grid_laplacian(std::size_t k);

}  // namespace smith::testing
