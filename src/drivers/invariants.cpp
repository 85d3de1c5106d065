// Sparse elimination makes A equivalent to a direct sum of pivots and cores. So its invariants follow from theirs, and
// each core, or a matrix that is not sparse, goes to invariants/dense.hpp.
#include "drivers/invariants.hpp"

#include <algorithm>

#include "coreless/modular_evidence.hpp"
#include "drivers/long_lines.hpp"
#include "drivers/tall.hpp"
#include "drivers/withheld.hpp"
#include "invariants/direct_sum.hpp"
#include "logged/coreless_route.hpp"
#include "plan/routed.hpp"
#include "sparse/reduce.hpp"

namespace smith::detail {
namespace {

/// For the torsion, the dense code holds a copy of the border of a square block.
constexpr double bytes_per_border_entry = sizeof(Integer);

CoreMemory core_memory(Goal goal, const Context& context) {
    return {goal == Goal::smith_form ? bytes_per_border_entry : 0, Division(0, context.options().ranks).holders(),
            goal == Goal::smith_form};
}

Reduction reduce_to_cores(const SparseMatrix& a, Indices omitted, Goal goal, CorelessRoute& route, Context& context) {
    CoreMemory memory = core_memory(goal, context);
    memory.withholds_rows = route.is_open() && goal != Goal::determinant;
    Reduction reduction = reduce_sparse(a, std::move(omitted), goal, context, {}, memory, route.detour());
    require_room_for_cores(reduction.cores, memory, context);
    return reduction;
}

SmithForm core_smith_form(Block& core, std::size_t most_rank, Context& context) {
    const bool is_tall = core.array && choose_core_storage(core.rows(), core.cols(), context) == Route::tall_array;
    const Divided entries = release_divided(core, context);
    return is_tall ? tall_smith_form(entries, most_rank, context) : bordered_smith_form(entries, context);
}

/// From the forms of the unreduced and the swept blocks, which the bound on the rank leaves out.
SmithForm form_of_reduction(const SparseMatrix& a, Reduction& reduction, std::span<const SmithForm> of_blocks,
                            std::size_t most_rank, Context& context) {
    std::size_t rank_left = most_rank - reduction.pivots.size();
    const auto form_of = [&](Block& core) {
        SmithForm form = core_smith_form(core, rank_left, context);
        rank_left -= form.rank;
        return form;
    };
    return direct_sum_form(a, reduction, form_of, context, of_blocks);
}

SmithForm array_smith_form(ArrayBlock array, std::size_t most_rank, Indices& dependent, Context& context) {
    const SparseMatrix shape(array.labels.rows(), array.labels.cols(), {});
    const CoreMemory memory = core_memory(Goal::smith_form, context);
    Reduction reduction = reduce_array(std::move(array), memory, context);
    require_room_for_cores(reduction.cores, memory, context);
    dependent.clear();
    // Only a unit is sure to divide the entries that were withheld.
    for (const Pivot& pivot : reduction.pivots) {
        if (pivot.is_column_dependent && is_unit(pivot.value)) dependent.push_back(pivot.col);
    }
    return form_of_reduction(shape, reduction, {}, most_rank, context);
}

/// From a sample of the rows, and if that gives way from all of them.
SmithForm swept_smith_form(SweptRows& swept, std::size_t most_rank, Indices& dependent, Context& context) {
    Indices own;
    std::optional<SmithForm> form;
    try {
        WithheldRows rows(swept, most_rank, context);
        const auto form_of = [&, rank = rows.rank()](ArrayBlock a) {
            return array_smith_form(std::move(a), rank, own, context);
        };
        form = std::move(rows).form(form_of);
    } catch (const GaveWay&) {
        ++context.tally.events[Event::gave_way];
        context.record_step([] { return "all rows in an array after all"; });
    }
    ArrayBlock all =
        form ? ArrayBlock() : stored_rows(swept, index_range(0, swept.rows()), ZeroColumns::checked, context);
    swept.log = {};
    swept.held = {};
    if (!form) form = array_smith_form(std::move(all), most_rank, own, context);
    dependent.insert(dependent.end(), own.begin(), own.end());
    return *std::move(form);
}

/// The sign of the permutation that takes the rows of the parts to their columns; 0 if they do not fill n x n.
int placement_sign(const Reduction& reduction, std::size_t n) {
    Indices rows, cols;
    for (const Pivot& pivot : reduction.pivots) {
        rows.push_back(pivot.row);
        cols.push_back(pivot.col);
    }
    const auto place = [&](const Block& block) {
        std::ranges::copy(block.input_rows(), std::back_inserter(rows));
        std::ranges::copy(block.input_cols(), std::back_inserter(cols));
    };
    std::ranges::for_each(reduction.cores, place);
    std::ranges::for_each(reduction.unreduced, place, &UnreducedBlock::block);
    return rows.size() == n ? sign_of_pairing(rows, cols) : 0;
}

}  // namespace

SmithForm boundary_smith_form(const Input& input, std::size_t most_rank, Indices& dependent, Context& context) {
    const Indices omitted = std::exchange(dependent, {});
    const Routed a(input, Answer::invariants, context);
    if (!a.is_sparse()) return bordered_smith_form(a.divided(), context);
    return with_coreless_route(Question::factors, context, [&](CorelessRoute& route) {
        Reduction reduction = reduce_to_cores(a.sparse(), omitted, Goal::smith_form, route, context);
        dependent.clear();
        for (const Pivot& pivot : reduction.pivots) {
            if (pivot.is_column_dependent) dependent.push_back(pivot.col);
        }
        std::vector<SmithForm> forms;
        std::size_t rank_left = most_rank;
        for (const UnreducedBlock& block : reduction.unreduced) rank_left -= forms.emplace_back(route.form(block)).rank;
        for (SweptRows& swept : reduction.swept) {
            forms.push_back(swept_smith_form(swept, rank_left - reduction.pivots.size(), dependent, context));
            rank_left -= forms.back().rank;
        }
        return form_of_reduction(a.sparse(), reduction, forms, rank_left, context);
    });
}

SmithForm compute_smith_form(const Input& a, Context& context) {
    Indices dependent;
    return boundary_smith_form(a, a.rows(), dependent, context);
}

std::size_t compute_rank(const Input& input, Context& context) {
    const Routed a(input, Answer::invariants, context);
    if (!a.is_sparse()) return bordered_rank(a.divided(), context);
    return with_coreless_route(Question::rank, context, [&](CorelessRoute& route) {
        Reduction reduction = reduce_to_cores(a.sparse(), {}, Goal::rank, route, context);
        std::size_t total = reduction.pivots.size();
        for (const UnreducedBlock& block : reduction.unreduced) total += route.rank(block);
        for (const SweptRows& swept : reduction.swept) total += WithheldRows(swept, SIZE_MAX, context).rank();
        for (Block& core : reduction.cores) total += bordered_rank(release_divided(core, context), context);
        return total;
    });
}

Integer compute_determinant(const Input& input, Context& context) {
    const Routed a(input, Answer::invariants, context);
    if (!a.is_sparse()) return bordered_determinant(a.divided(), context);
    return with_coreless_route(Question::determinant, context, [&](CorelessRoute& route) {
        Reduction reduction = reduce_to_cores(a.sparse(), {}, Goal::determinant, route, context);
        std::vector<Integer> factors{placement_sign(reduction, input.rows())};
        const auto scale_of = [](const Block& block) { return power(block.frame.scale, block.rows()); };
        for (const UnreducedBlock& block : reduction.unreduced) {
            if (!is_zero(factors.back())) factors.push_back(route.determinant(block) * scale_of(block.block));
        }
        for (Block& core : reduction.cores) {
            if (!is_zero(factors.back()))
                factors.push_back(bordered_determinant(release_divided(core, context), context) * scale_of(core));
        }
        for (Pivot& pivot : reduction.pivots) factors.push_back(std::move(pivot.value));
        return product(factors);
    });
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
