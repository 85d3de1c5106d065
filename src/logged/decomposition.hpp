// A sparse matrix as pivots and dense cores, with the logs that lead there. docs/sparse.md has the methods.
#pragma once

#include <vector>

#include "logged/scalars.hpp"
#include "sparse/reduce.hpp"

namespace smith::detail {

class CorelessRoute;

template <class Dense>
struct BasicCore {
    /// Where its rows and columns stand.
    Indices rows, cols;
    Dense entries;
};
using Core = BasicCore<Matrix>;

/// With the logs R and C of the rows and columns of A, R^T A C is zero but for the pivots and the cores.
/// The ring is Scalars, or a class with the members of it that scalars.hpp marks as common.
template <class AnyScalars>
struct BasicDecomposition {
    using Element = typename AnyScalars::Element;

    std::size_t rows = 0;
    std::size_t cols = 0;
    /// By their columns.
    std::vector<BasicPivot<Element>> pivots;
    std::vector<BasicCore<typename AnyScalars::Dense>> cores;
    BasicLogs<Element> logs;
    /// The pivots are not zero there.
    const AnyScalars* ring = nullptr;
    Reservation held{};
    /// Over Z: blocks that stand where cores would, and the route that answers for them.
    std::vector<UnreducedBlock> unreduced{};
    CorelessRoute* route = nullptr;

    /// Becomes that of A^T.
    void transpose(Pace pace = {}) {
        std::swap(rows, cols);
        std::swap(logs.rows, logs.columns);
        for (auto& pivot : pivots) std::swap(pivot.row, pivot.col);
        for (auto& core : cores)
            core = {std::move(core.cols), std::move(core.rows), AnyScalars::transposed(core.entries, pace)};
    }

    /// Those with no pivot and no core.
    [[nodiscard]] Indices zero_columns() const {
        Indices used;
        for (const auto& pivot : pivots) used.push_back(pivot.col);
        for (const auto& core : cores) used.insert(used.end(), core.cols.begin(), core.cols.end());
        for (const UnreducedBlock& part : unreduced)
            std::ranges::copy(part.block.input_cols(), std::back_inserter(used));
        return other_indices(used, cols);
    }

    /// Products with C.
    [[nodiscard]] BasicVectors<Element> replay_columns(BasicVectors<Element> vectors, Replay task,
                                                       Context& context) const {
        const Phase phase(context, "back substitution");
        task.lines = cols;
        return ring->product(logs.columns.value(), std::move(vectors), task, context);
    }
};
using Decomposition = BasicDecomposition<Scalars>;

/// The ring and the route must outlive the result.
Decomposition decompose(const SparseMatrix& a, const Scalars& ring, Logs logs, Context& context,
                        CorelessRoute* route = nullptr);

/// Cuts a wide core down to a few more columns than its rank, which generate the same lattice. A multiplier takes the
/// square of a side, and a kernel is long.
void trim_columns(Core& core, const Scalars& ring, Log* log, Context& context);
void trim_columns(Decomposition& parts, Trimming trimming, Context& context);
void trim_rows(Decomposition& parts, Trimming trimming, Context& context);

}  // namespace smith::detail
