#include "logged/decomposition.hpp"

#include <algorithm>

#include "arith/entries.hpp"
#include "cost/model.hpp"
#include "invariants/direct_sum.hpp"
#include "logged/coreless_route.hpp"
#include "runtime/storage.hpp"
#include "sparse/copies.hpp"

namespace smith::detail {
namespace {

Indices picked(const Indices& labels, const Indices& positions) {
    Indices result;
    for (const std::size_t k : positions) result.push_back(labels[k]);
    return result;
}

}  // namespace

Decomposition decompose(const SparseMatrix& a, const Scalars& ring, Logs logs, Context& context, CorelessRoute* route) {
    constexpr double bytes_per_line = sizeof(Vector);
    context.require_memory(bytes_per_line * (real(a.rows()) + real(a.cols())),
                           "a basis for " + shape_text(a) + " places");
    const std::optional<SparseMatrix> shorter = ring.shortened(a);
    const Reservation copy = context.hold(shorter ? stored_bytes(*shorter) : 0);
    Reduction reduction = reduce_sparse(shorter ? *shorter : a, {}, Goal::smith_form, context, std::move(logs), {},
                                        route != nullptr ? route->detour() : Detour());
    context.record_proof("exact elimination");
    std::erase_if(reduction.pivots, [&](const Pivot& pivot) { return is_zero(ring.shortest(pivot.value)); });
    require_room_for_cores(reduction.cores, {}, context);
    Decomposition parts{a.rows(),
                        a.cols(),
                        std::move(reduction.pivots),
                        {},
                        std::move(reduction.logs),
                        &ring,
                        std::move(reduction.held),
                        std::move(reduction.unreduced),
                        route};
    std::sort(parts.pivots.begin(), parts.pivots.end(), [](const Pivot& x, const Pivot& y) { return x.col < y.col; });
    for (Block& stored : reduction.cores) {
        context.poll();
        Block block = std::move(stored);
        Matrix entries = dense_entries(block, context);
        if (block.frame.scale != 1) entries = times(std::move(entries), block.frame.scale);
        if (block.frame.is_transposed) std::swap(block.row_labels, block.col_labels);
        parts.held.resize(parts.held.bytes() + stored_bytes(entries));
        parts.cores.push_back({std::move(block.row_labels), std::move(block.col_labels), std::move(entries)});
    }
    return parts;
}

void trim_columns(Core& core, const Scalars& ring, Log* log, Context& context) {
    const Phase phase(context, "trimming a core");
    const std::optional<SpanningColumns> found =
        ring.spanning_columns(core.entries, log != nullptr ? Trimming::logged : Trimming::unlogged, context);
    if (!found) return;
    const Indices others = other_indices(found->kept, core.cols.size());
    const Matrix& x = found->weights;
    for (std::size_t i = 0; log != nullptr && i < x.rows(); ++i) {
        for (std::size_t j = 0; j < others.size(); ++j) {
            if (!is_zero(x(i, j))) log->add_term(core.cols[others[j]], -x(i, j));
        }
        log->end_step(Log::Kind::shear, core.cols[found->kept[i]]);
        context.poll(real(i) / real(x.rows()));
    }
    core.entries = submatrix(core.entries, index_range(0, core.rows.size()), found->kept, context);
    core.cols = picked(core.cols, found->kept);
}

void trim_columns(Decomposition& parts, Trimming trimming, Context& context) {
    for (Core& core : parts.cores)
        trim_columns(core, *parts.ring, trimming == Trimming::logged ? &parts.logs.columns.value() : nullptr, context);
}

void trim_rows(Decomposition& parts, Trimming trimming, Context& context) {
    parts.transpose(context);
    trim_columns(parts, trimming, context);
    parts.transpose(context);
}

}  // namespace smith::detail
