// Sparse elimination makes A equivalent to a direct sum of pivots and cores. So its invariants follow from theirs, and
// each core, or a matrix that is not sparse, goes to invariants/dense.hpp.
#include "invariants/invariants.hpp"

#include <algorithm>

#include "invariants/dense.hpp"
#include "invariants/direct_sum.hpp"
#include "plan/planner.hpp"
#include "sparse/copies.hpp"
#include "sparse/reduce.hpp"
#include "system/memory.hpp"

namespace smith::detail {
namespace {

/// For the torsion, the dense code holds a copy of the border of a square block.
constexpr double bytes_per_border_entry = sizeof(Integer);

template <class AnyShape>
void require_dense_memory(const AnyShape& a, std::string_view noun, const Context& context, OtherMemory other = {}) {
    const double bytes = other.with_core(a.rows(), a.cols());
    if (fits_memory(bytes, context.options().max_memory)) return;
    context.require_memory(bytes, std::string("the dense ").append(shape_text(a)).append(" ").append(noun));
}

/// Refuses before any dense work if some core is too large.
Reduction reduce_to_cores(const SparseMatrix& a, Indices omitted, Goal goal, Context& context, OtherMemory other = {}) {
    other.holders = Division(0, context.options().ranks).holders();
    Reduction reduction = reduce_sparse(a, std::move(omitted), goal, context, {}, other);
    if (reduction.cores.empty()) return reduction;
    other.bytes += bytes_of(a, context) + static_cast<double>(sizeof(Pivot) * reduction.pivots.size());
    // Each core is freed before the dense code starts on it.
    for (auto core = reduction.cores.rbegin(); core != reduction.cores.rend(); ++core) {
        require_dense_memory(*core, "core", context, other);
        other.bytes += measure(*core, context).bytes;
    }
    return_freed_memory(other.bytes);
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

Matrix whole_matrix(const SparseMatrix& a, const Context& context) {
    require_dense_memory(a, "matrix", context);
    return a.dense();
}

SmithForm boundary_smith_form(const SparseMatrix& a, Indices& dependent, Context& context, double other_bytes) {
    Indices omitted = std::exchange(dependent, {});
    if (!suits_sparse_elimination(a, context)) return dense_smith_form(whole_matrix(a, context), context);
    Reduction reduction =
        reduce_to_cores(a, std::move(omitted), Goal::smith_form, context, {other_bytes, bytes_per_border_entry});
    for (const Pivot& pivot : reduction.pivots) {
        if (pivot.is_column_dependent) dependent.push_back(pivot.col);
    }
    const auto form_of = [&](Block& core) { return dense_smith_form(release_divided(core, context), context); };
    return direct_sum_form(a, reduction, form_of, context);
}

SmithForm compute_smith_form(const SparseMatrix& a, Context& context) {
    Indices dependent;
    return boundary_smith_form(a, dependent, context);
}

std::size_t compute_rank(const SparseMatrix& a, Context& context) {
    if (!suits_sparse_elimination(a, context)) return full_rank_block(whole_matrix(a, context), context).rank();
    Reduction reduction = reduce_to_cores(a, {}, Goal::rank, context);
    std::size_t total = reduction.pivots.size();
    for (Block& core : reduction.cores) total += full_rank_block(release_divided(core, context), context).rank();
    return total;
}

Integer compute_determinant(const SparseMatrix& a, Context& context) {
    if (!suits_sparse_elimination(a, context)) return dense_determinant(whole_matrix(a, context), context);
    Reduction reduction = reduce_to_cores(a, {}, Goal::determinant, context);
    std::vector<Integer> factors{placement_sign(reduction, a.rows())};
    for (Block& core : reduction.cores) {
        if (is_zero(factors.back())) return 0;
        factors.push_back(dense_determinant(release_divided(core, context), context) *
                          power(core.frame.scale, core.rows()));
    }
    for (Pivot& pivot : reduction.pivots) factors.push_back(std::move(pivot.value));
    return product(factors);
}

bool compute_is_unimodular(const SparseMatrix& a, Context& context) {
    if (!suits_sparse_elimination(a, context)) return dense_is_unimodular(whole_matrix(a, context), context);
    Reduction reduction = reduce_sparse(a, {}, Goal::determinant, context);
    return placement_sign(reduction, a.rows()) != 0 &&
           std::all_of(reduction.pivots.begin(), reduction.pivots.end(),
                       [](const Pivot& p) { return is_unit(p.value); }) &&
           std::all_of(reduction.cores.begin(), reduction.cores.end(), [&](Block& core) {
               if (core.frame.scale != 1) return false;
               require_dense_memory(core, "core", context);
               return dense_is_unimodular(release_divided(core, context), context);
           });
}

SmithForm compute_smith_form(const Divided& a, Context& context) {
    return suits_sparse_elimination(a, context) ? compute_smith_form(a.nonzeros(context), context)
                                                : dense_smith_form(a, context);
}

std::size_t compute_rank(const Divided& a, Context& context) {
    return suits_sparse_elimination(a, context) ? compute_rank(a.nonzeros(context), context)
                                                : full_rank_block(a, context).rank();
}

Integer compute_determinant(const Divided& a, Context& context) {
    return suits_sparse_elimination(a, context) ? compute_determinant(a.nonzeros(context), context)
                                                : dense_determinant(a, context);
}

bool compute_is_unimodular(const Divided& a, Context& context) {
    return suits_sparse_elimination(a, context) ? compute_is_unimodular(a.nonzeros(context), context)
                                                : dense_is_unimodular(a, context);
}

}  // namespace smith::detail
