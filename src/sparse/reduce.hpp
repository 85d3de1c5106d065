// Sparse elimination: from a matrix to pivots and a few small cores.
#pragma once

#include <vector>

#include "core/context.hpp"
#include "sparse/block.hpp"

namespace smith::detail {

/// What must be preserved. The rank and the determinant need a pivot to divide its row or its column, not both.
enum class Goal { smith_form, rank, determinant };

struct Pivot {
    /// Its place in the input.
    std::size_t row = 0;
    std::size_t col = 0;
    Integer value;
    /// For Goal::smith_form: on the kernel, the coordinates with this mark are integer combinations of the others.
    bool is_column_dependent = false;
};

/// The input is equivalent to the direct sum of the pivots, the cores and a zero matrix.
/// If it is square and that zero matrix is 0 x 0, then putting each part at its labels keeps the determinant.
struct Reduction {
    std::vector<Pivot> pivots;
    std::vector<Block> cores;
};

/// Reduces a without the rows in `omitted`. For Goal::determinant it may drop what remains of a singular matrix.
Reduction reduce_sparse(const SparseMatrix& a, Indices omitted, Goal goal, Context& context);

}  // namespace smith::detail
