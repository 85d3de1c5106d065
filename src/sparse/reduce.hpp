// Sparse elimination: from a matrix to pivots and a few small cores.
#pragma once

#include <optional>
#include <vector>

#include "cost/operations.hpp"
#include "runtime/context.hpp"
#include "sparse/block.hpp"
#include "sparse/swept.hpp"

namespace smith::detail {

/// What must be preserved. The rank and the determinant need a pivot to divide its row or its column, not both.
enum class Goal { smith_form, rank, determinant };

template <class Element>
struct BasicPivot {
    /// Its place in the input.
    std::size_t row = 0;
    std::size_t col = 0;
    Element value;
    /// For Goal::smith_form: on the kernel, the coordinates with this mark are integer combinations of the others.
    bool is_column_dependent = false;
};
using Pivot = BasicPivot<Integer>;

/// The logs that a reduction is to keep are those that are present.
template <class Element>
struct BasicLogs {
    std::optional<BasicLog<Element>> rows{}, columns{};

    [[nodiscard]] std::size_t bytes() const { return (rows ? rows->bytes() : 0) + (columns ? columns->bytes() : 0); }
};
using Logs = BasicLogs<Integer>;

/// A component that the caller has a better route for.
struct UnreducedBlock {
    Block block;
    /// What its elimination and its core would have cost, if little of it vanishes on the way.
    Cost rival;
};

/// Whether to leave a large component as it is.
using Detour = std::function<bool(const Block&, Cost rival)>;

/// The input is equivalent to the direct sum of the pivots, the cores, the unreduced and swept blocks and a zero
/// matrix. If it is square and that zero matrix is 0 x 0, then putting each part at its labels keeps the determinant.
/// With the logs R and C of the rows and columns, R^T A C has each part at its labels.
struct Reduction {
    std::vector<Pivot> pivots;
    std::vector<Block> cores;
    Logs logs;
    /// Of the pivots and the logs.
    Reservation held{};
    std::vector<UnreducedBlock> unreduced{};
    std::vector<SweptRows> swept{};
};

/// What the caller will need for a core.
struct CoreMemory {
    /// What the dense code will copy of each entry outside a largest square.
    double per_border_entry = 0;
    /// The ranks that will divide it.
    std::size_t holders = 1;

    /// Whether it can answer for a tall core in its array.
    bool keeps_tall_arrays = false;
    /// Whether it can answer for SweptRows.
    bool withholds_rows = false;

    static bool is_tall(std::size_t rows, std::size_t cols) { return std::max(rows, cols) >= 3 * std::min(rows, cols); }

    /// With the dense code at work on one of this shape.
    [[nodiscard]] double bytes(std::size_t rows, std::size_t cols) const;
};

/// Reduces a without the rows in `omitted`. For Goal::determinant it may drop what remains of a singular matrix.
/// The caller counts a in the ledger. Logs need Goal::smith_form. It draws nothing from the context's random generator.
Reduction reduce_sparse(const SparseMatrix& a, Indices omitted, Goal goal, Context& context, Logs logs = {},
                        CoreMemory cores = {}, const Detour& detour = {});
/// The same for Goal::smith_form, from an array on.
Reduction reduce_array(ArrayBlock a, CoreMemory cores, Context& context);

}  // namespace smith::detail
