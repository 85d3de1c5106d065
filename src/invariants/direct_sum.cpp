#include "invariants/direct_sum.hpp"

#include "coreless/sparse_bound.hpp"
#include "cost/operations.hpp"
#include "groups/chain.hpp"
#include "sparse/records.hpp"
#include "system/memory.hpp"

namespace smith::detail {

namespace {

/// As it stands, and in shorts if they hold it.
Divided array_of(Block& core, Context& context) {
    Divided array(std::move(core.array), Division(core.rows()), core.cols());
    if (array.bits(context) < 16 && context.has_room_for(array.bytes() / 2)) return array.in_shorts(context);
    return std::move(array).counted(context);
}

Divided integers_of(const Block& core, const Division& rows, Context& context) {
    context.require_memory(sizeof(Integer) * core.area() / real(rows.holders()),
                           "the dense " + shape_text(core) + " core");
    return Divided(dense_entries(core, context, rows), rows).counted(context);
}

/// Frees the core, whose entries those are.
Divided released(Block& core, Divided entries) {
    core.terms = Vector();
    core.array.reset();
    core.held = {};
    if (core.origin) entries.set_outer_bound(bound_from_origin(*std::exchange(core.origin, {})));
    return entries;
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
    return released(core, integers_of(core, Division(dense_rows(core)), context));
}

Divided release_divided(Block& core, Context& context) {
    context.poll();
    if (core.array) return released(core, array_of(core, context));
    const bool is_large = core.area() >= static_cast<double>(context.tuning.least_divided_entries);
    const Division rows(dense_rows(core), is_large ? context.options().ranks : nullptr);
    if (rows.is_divided()) rows.require_same(hash_of(core));
    return released(core, integers_of(core, rows, context));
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
    auto next = of_unreduced.begin();
    for (const UnreducedBlock& unreduced : reduction.unreduced) add(*next++, unreduced.block.frame.scale);
    for (const SweptRows& swept : reduction.swept) add(*next++, swept.labels.frame.scale);
    for (Block& core : reduction.cores) add(form_of(core), core.frame.scale);
    return {a.rows(), a.cols(), total_rank, divisibility_chain(std::move(diagonal), context)};
}

}  // namespace smith::detail
