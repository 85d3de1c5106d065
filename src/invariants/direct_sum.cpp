#include "invariants/direct_sum.hpp"

#include "coreless/sparse_bound.hpp"
#include "cost/operations.hpp"
#include "groups/chain.hpp"
#include "sparse/records.hpp"
#include "system/memory.hpp"

namespace smith::detail {

namespace {

Divided release_rows(Block& core, const Division& rows, Context& context) {
    context.poll();
    context.require_memory(sizeof(Integer) * core.area() / real(rows.holders()),
                           "the dense " + shape_text(core) + " core");
    Matrix entries = dense_entries(core, context, rows);
    core.terms = Vector();
    core.array.reset();
    core.held = {};
    Divided result = Divided(std::move(entries), rows).counted(context);
    if (core.origin) result.set_outer_bound(bound_from_origin(*std::exchange(core.origin, {})));
    return result;
}

std::size_t dense_rows(const Block& core) { return core.frame.is_transposed ? core.cols() : core.rows(); }

}  // namespace

void require_room_for_cores(const std::vector<Block>& cores, CoreMemory memory, const Context& context) {
    double freed = 0;
    for (const Block& core : cores) {
        freed += core.held.bytes();
        const double bytes = memory.bytes(core.rows(), core.cols()) - freed;
        if (!context.fits(bytes)) context.require_memory(bytes, "the dense " + shape_text(core) + " core");
    }
    return_freed_memory(freed);
}

Divided release_entries(Block& core, Context& context) {
    return release_rows(core, Division(dense_rows(core)), context);
}

Divided release_divided(Block& core, Context& context) {
    const bool is_large = core.area() >= static_cast<double>(context.tuning.least_divided_entries);
    const Division rows(dense_rows(core), is_large ? context.options().ranks : nullptr);
    if (rows.is_divided()) rows.require_same(hash_of(core));
    return release_rows(core, rows, context);
}

SmithForm direct_sum_form(const SparseMatrix& a, Reduction& reduction, const std::function<SmithForm(Block&)>& form_of,
                          Context& context, std::span<const SmithForm> of_unreduced) {
    std::size_t total_rank = reduction.pivots.size();
    std::vector<Integer> diagonal;
    for (const Pivot& pivot : reduction.pivots) {
        if (!is_unit(pivot.value)) diagonal.push_back(abs(pivot.value));
    }
    const auto add = [&](const SmithForm& form, const Integer& scale) {
        total_rank += form.rank;
        if (scale != 1) diagonal.insert(diagonal.end(), form.rank - form.torsion.size(), scale);
        for (const Integer& factor : form.torsion) diagonal.push_back(factor * scale);
    };
    for (std::size_t k = 0; k < of_unreduced.size(); ++k)
        add(of_unreduced[k], reduction.unreduced[k].block.frame.scale);
    for (Block& core : reduction.cores) add(form_of(core), core.frame.scale);
    return {a.rows(), a.cols(), total_rank, divisibility_chain(std::move(diagonal), context)};
}

}  // namespace smith::detail
