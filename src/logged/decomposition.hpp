// A sparse matrix as pivots and dense cores, with the logs that lead there. docs/sparse.md has the methods.
#pragma once

#include <vector>

#include "logged/scalars.hpp"
#include "sparse/reduce.hpp"

namespace smith::detail {

class CorelessRoute;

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
    /// The pivots are not zero there.
    const Scalars* ring = &integer_scalars();
    Reservation held{};
    /// Blocks that stand where cores would, and the route that answers for them.
    std::vector<UnreducedBlock> unreduced{};
    CorelessRoute* route = nullptr;

    /// Becomes that of A^T.
    void transpose(Pace pace = {});
    /// Those with no pivot and no core.
    [[nodiscard]] Indices zero_columns() const;
    /// Products with C.
    [[nodiscard]] Vectors replay_columns(Vectors vectors, Replay task, Context& context) const;
};

/// The ring and the route must outlive the result.
Decomposition decompose(const SparseMatrix& a, const Scalars& ring, Logs logs, Context& context,
                        CorelessRoute* route = nullptr);

/// Cuts a wide core down to a few more columns than its rank, which generate the same lattice. A multiplier takes the
/// square of a side, and a kernel is long.
void trim_columns(Core& core, const Scalars& ring, Log* log, Context& context);
void trim_columns(Decomposition& parts, Trimming trimming, Context& context);
void trim_rows(Decomposition& parts, Trimming trimming, Context& context);

}  // namespace smith::detail
