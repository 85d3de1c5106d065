#include "logged/decomposition.hpp"

#include <algorithm>

#include "arith/entries.hpp"
#include "arith/product.hpp"
#include "cost/model.hpp"
#include "invariants/dense.hpp"
#include "lattice/lattice.hpp"
#include "sparse/copies.hpp"

namespace smith::detail {
namespace {

Indices picked(const Indices& labels, const Indices& positions) {
    Indices result;
    for (const std::size_t k : positions) result.push_back(labels[k]);
    return result;
}

/// A few rows of a that generate the same lattice as all. `chosen` starts as rows that are a basis over the rationals,
/// and the columns must be independent.
Indices spanning_rows(const Matrix& a, Indices chosen, Context& context) {
    const Indices all = index_range(0, a.cols());
    Indices outside = other_indices(chosen, a.rows());
    // Each turn adds rows from outside the lattice, which at least halves its index.
    for (std::size_t count = context.tuning.spare_vectors; !outside.empty(); count *= 2) {
        count = std::min(count, outside.size());
        for (std::size_t k = 0; k < count; ++k) chosen.push_back(outside[k * outside.size() / count]);
        const CokernelBasis basis = compute_cokernel_basis(submatrix(a, chosen, all, context), context);
        const Matrix classes =
            multiply(submatrix(a, outside, all, context), basis.coordinate_map.transposed(), context);
        Indices still_outside;
        for (std::size_t k = 0; k < outside.size(); ++k) {
            if (!std::ranges::equal(basis.group.torsion, classes.row(k), divides)) still_outside.push_back(outside[k]);
        }
        outside = std::move(still_outside);
    }
    std::ranges::sort(chosen);
    return chosen;
}

}  // namespace

void Decomposition::transpose(Pace pace) {
    std::swap(rows, cols);
    std::swap(logs.rows, logs.columns);
    for (Pivot& pivot : pivots) std::swap(pivot.row, pivot.col);
    for (Core& core : cores) core = {std::move(core.cols), std::move(core.rows), transposed(core.entries, pace)};
}

Indices Decomposition::zero_columns() const {
    Indices used;
    for (const Pivot& pivot : pivots) used.push_back(pivot.col);
    for (const Core& core : cores) used.insert(used.end(), core.cols.begin(), core.cols.end());
    return other_indices(used, cols);
}

Vectors Decomposition::replay_columns(Vectors vectors, Replay task, Context& context) const {
    const Phase phase(context, "back substitution");
    task.lines = cols;
    return replay(logs.columns.value(), std::move(vectors), task, context);
}

Decomposition decompose(const SparseMatrix& a, Logs logs, Context& context) {
    constexpr double bytes_per_line = 3 * sizeof(Vector);
    context.require_memory(bytes_per_line * (real(a.rows()) + real(a.cols())),
                           "a basis for " + shape_text(a) + " places");
    Reduction reduction = reduce_sparse(a, {}, Goal::smith_form, context, std::move(logs));
    OtherMemory other{bytes_of(a, context) + real(sizeof(Pivot) * reduction.pivots.size())};
    for (const std::optional<Log>* log : {&reduction.logs.rows, &reduction.logs.columns})
        other.bytes += *log ? real((*log)->bytes()) : 0;
    for (const Block& core : reduction.cores) {
        context.require_memory(other.with_core(core.rows(), core.cols()), "the dense " + shape_text(core) + " core");
        other.bytes += sizeof(Integer) * core.area();
    }
    Decomposition parts{a.rows(), a.cols(), std::move(reduction.pivots), {}, std::move(reduction.logs)};
    std::sort(parts.pivots.begin(), parts.pivots.end(), [](const Pivot& x, const Pivot& y) { return x.col < y.col; });
    for (Block& stored : reduction.cores) {
        context.poll();
        Block block = std::move(stored);
        Matrix entries = dense_entries(block, context);
        if (block.frame.scale != 1) entries = times(std::move(entries), block.frame.scale);
        if (block.frame.is_transposed) std::swap(block.row_labels, block.col_labels);
        parts.cores.push_back({std::move(block.row_labels), std::move(block.col_labels), std::move(entries)});
    }
    return parts;
}

void trim_columns(Core& core, Log* log, Context& context) {
    // Expressing the other columns in these costs as much as a kernel, so it pays only if they are the most.
    const std::size_t spare = context.tuning.untrimmed_lines;
    if (core.cols.size() <= core.rows.size() + spare) return;
    const Phase phase(context, "trimming a core");
    const RankBlock block = full_rank_block(core.entries, context);
    if (log != nullptr && core.cols.size() <= 2 * block.rank() + spare) return;
    const Indices kept = spanning_rows(
        transposed_submatrix(core.entries, block.rows, index_range(0, core.cols.size()), context), block.cols, context);
    const Indices others = other_indices(kept, core.cols.size());
    if (log != nullptr && !others.empty()) {
        const Matrix x = compute_integer_solution(submatrix(core.entries, block.rows, kept, context),
                                                  submatrix(core.entries, block.rows, others, context), context)
                             .X.value();
        for (std::size_t i = 0; i < kept.size(); ++i) {
            for (std::size_t j = 0; j < others.size(); ++j) {
                if (!is_zero(x(i, j))) log->add_term(core.cols[others[j]], -x(i, j));
            }
            log->end_step(Log::Kind::shear, core.cols[kept[i]]);
            context.poll(real(i) / real(kept.size()));
        }
    }
    core.entries = submatrix(core.entries, index_range(0, core.rows.size()), kept, context);
    core.cols = picked(core.cols, kept);
}

void trim_columns(Decomposition& parts, Trimming trimming, Context& context) {
    for (Core& core : parts.cores)
        trim_columns(core, trimming == Trimming::logged ? &parts.logs.columns.value() : nullptr, context);
}

void trim_rows(Decomposition& parts, Trimming trimming, Context& context) {
    parts.transpose(context);
    trim_columns(parts, trimming, context);
    parts.transpose(context);
}

}  // namespace smith::detail
