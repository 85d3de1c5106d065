// Sparse elimination makes A equivalent to a direct sum of pivots and cores. So its invariants follow from theirs, and
// each core, or a matrix that is not sparse, goes to invariants/dense.hpp.
#include "invariants/invariants.hpp"

#include <algorithm>

#include "invariants/dense.hpp"
#include "invariants/direct_sum.hpp"
#include "plan/routed.hpp"
#include "sparse/reduce.hpp"

namespace smith::detail {
namespace {

/// For the torsion, the dense code holds a copy of the border of a square block.
constexpr double bytes_per_border_entry = sizeof(Integer);

Reduction reduce_to_cores(const SparseMatrix& a, Indices omitted, Goal goal, Context& context) {
    const CoreMemory memory{goal == Goal::smith_form ? bytes_per_border_entry : 0,
                            Division(0, context.options().ranks).holders()};
    Reduction reduction = reduce_sparse(a, std::move(omitted), goal, context, {}, memory);
    require_room_for_cores(reduction.cores, memory, context);
    return reduction;
}

/// The sign of the permutation that takes the rows of the parts to their columns; 0 if they do not fill n x n.
int placement_sign(const Reduction& reduction, std::size_t n) {
    std::size_t placed = reduction.pivots.size();
    for (const Block& core : reduction.cores) placed += core.rows();
    if (placed != n) return 0;
    Indices image(n);
    for (const Pivot& pivot : reduction.pivots) image[pivot.row] = pivot.col;
    for (const Block& core : reduction.cores) {
        const Indices& rows = core.frame.is_transposed ? core.col_labels : core.row_labels;
        const Indices& cols = core.frame.is_transposed ? core.row_labels : core.col_labels;
        for (std::size_t k = 0; k < rows.size(); ++k) image[rows[k]] = cols[k];
    }
    int result = 1;
    for (std::size_t i = 0; i < n; ++i) {
        for (; image[i] != i; result = -result) std::swap(image[i], image[image[i]]);
    }
    return result;
}

}  // namespace

SmithForm boundary_smith_form(const Input& input, Indices& dependent, Context& context) {
    Indices omitted = std::exchange(dependent, {});
    const Routed a(input, Answer::invariants, context);
    if (!a.is_sparse()) return dense_smith_form(a.divided(), context);
    Reduction reduction = reduce_to_cores(a.sparse(), std::move(omitted), Goal::smith_form, context);
    for (const Pivot& pivot : reduction.pivots) {
        if (pivot.is_column_dependent) dependent.push_back(pivot.col);
    }
    const auto form_of = [&](Block& core) { return dense_smith_form(release_divided(core, context), context); };
    return direct_sum_form(a.sparse(), reduction, form_of, context);
}

SmithForm compute_smith_form(const Input& a, Context& context) {
    Indices dependent;
    return boundary_smith_form(a, dependent, context);
}

std::size_t compute_rank(const Input& input, Context& context) {
    const Routed a(input, Answer::invariants, context);
    if (!a.is_sparse()) return full_rank_block(a.divided(), context).rank();
    Reduction reduction = reduce_to_cores(a.sparse(), {}, Goal::rank, context);
    std::size_t total = reduction.pivots.size();
    for (Block& core : reduction.cores) total += full_rank_block(release_divided(core, context), context).rank();
    return total;
}

Integer compute_determinant(const Input& input, Context& context) {
    const Routed a(input, Answer::invariants, context);
    if (!a.is_sparse()) return dense_determinant(a.divided(), context);
    Reduction reduction = reduce_to_cores(a.sparse(), {}, Goal::determinant, context);
    std::vector<Integer> factors{placement_sign(reduction, input.rows())};
    for (Block& core : reduction.cores) {
        if (is_zero(factors.back())) return 0;
        factors.push_back(dense_determinant(release_divided(core, context), context) *
                          power(core.frame.scale, core.rows()));
    }
    for (Pivot& pivot : reduction.pivots) factors.push_back(std::move(pivot.value));
    return product(factors);
}

bool compute_is_unimodular(const Input& input, Context& context) {
    const Routed a(input, Answer::invariants, context);
    if (!a.is_sparse()) return dense_is_unimodular(a.divided(), context);
    Reduction reduction = reduce_sparse(a.sparse(), {}, Goal::determinant, context);
    return placement_sign(reduction, input.rows()) != 0 &&
           std::ranges::all_of(reduction.pivots, is_unit, &Pivot::value) &&
           std::ranges::all_of(reduction.cores, [&](Block& core) {
               return core.frame.scale == 1 && dense_is_unimodular(release_divided(core, context), context);
           });
}

}  // namespace smith::detail
