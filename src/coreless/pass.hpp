// One pass of lifting by iteration over a batch of right sides.
#pragma once

#include <functional>

#include "coreless/iteration.hpp"
#include "runtime/checkpoint/checkpoint.hpp"

namespace smith::detail {

struct Pass {
    std::size_t base, length;
    /// On any thread: adds the t-th digit from the top of the right sides from `first` on, which have a column each.
    std::function<void(std::size_t t, std::size_t first, View<double> residuals)> add_digit;
    /// The solutions are kept only as their products with these short rows, unless this is null.
    const Matrix* rows;
    /// Whether the residual must end at zero, and not just short.
    bool is_integral;
};

/// What is kept of X in B = A X + R, with a row for each of sparse_batch right sides. Threads and ranks share those.
/// Throws GaveWay if the iteration fails, or finds no integral X.
Matrix run_pass(const SparseOperator& a, const Iteration& iteration, const Pass& pass, Record record, Context& context);

/// For short entries.
Grid<double> doubles_of(const Matrix& a);

}  // namespace smith::detail
