// A sparse matrix as pivots and dense cores, with the logs that lead there. docs/sparse.md has the methods.
#pragma once

#include <vector>

#include "sparse/reduce.hpp"

namespace smith::detail {

struct Core {
    /// Where its rows and columns stand.
    Indices rows, cols;
    Matrix entries;
};

/// With the logs R and C of the rows and columns of A, R^T A C is zero but for the pivots and the cores.
struct Decomposition {
    std::size_t rows = 0;
    std::size_t cols = 0;
    /// By their columns.
    std::vector<Pivot> pivots;
    std::vector<Core> cores;
    Logs logs;

    /// Becomes that of A^T.
    void transpose();
    /// Those with no pivot and no core.
    [[nodiscard]] Indices zero_columns() const;
    /// Products with C.
    [[nodiscard]] Vectors replay_columns(Vectors vectors, Replay task, Context& context) const;
};

Decomposition decompose(const SparseMatrix& a, Logs logs, Context& context);

/// Makes a side of a core that is far longer than its rank nearly as short, as a multiplier takes the square of a side.
void trim_cores(Decomposition& parts, Context& context);

}  // namespace smith::detail
