#include "logged/modular/parts.hpp"

#include <algorithm>

#include "backend/parallel.hpp"
#include "cost/operations.hpp"
#include "sparse/row_sum.hpp"
#include "zmod/residues.hpp"
#include "zmod/zmod.hpp"

namespace smith::detail {
namespace {

/// Logs the clearing of those `others` that the `kept` columns span, and returns the rest. With U K V = S, a column b
/// is in the span of K if S divides U b, and is then K V (U b / S).
Indices clear_spanned_columns(const Core& core, const Indices& kept, const Indices& others, const Integer& m, Log& log,
                              Context& context) {
    const Transform t = dense_transform_modulo(select_columns(core.entries, kept), m, {.U = true, .V = true}, context);
    Matrix y = product_modulo(t.U.value(), select_columns(core.entries, others), m, context);
    Mask is_outside(others.size());
    for (std::size_t i = 0; i < y.rows(); ++i) {
        context.poll();
        const Integer& factor = is_zero(t.S[i]) ? m : t.S[i];
        for (std::size_t j = 0; j < y.cols() && factor != 1; ++j) {
            if (!divides(factor, y(i, j))) is_outside[j] = 1;
            y(i, j) = y(i, j) / factor;
        }
    }
    const Matrix x = product_modulo(select_columns(t.V.value(), index_range(0, y.rows())), y, m, context);
    for (std::size_t i = 0; i < kept.size(); ++i) {
        context.poll();
        for (std::size_t j = 0; j < others.size(); ++j) {
            if (is_outside[j] == 0 && !is_zero(x(i, j))) log.add_term(core.cols[others[j]], symmetric_mod(-x(i, j), m));
        }
        log.end_step(Log::Kind::shear, core.cols[kept[i]]);
    }
    Indices outside;
    for (std::size_t j = 0; j < others.size(); ++j) {
        if (is_outside[j] != 0) outside.push_back(others[j]);
    }
    return outside;
}

void trim_core_modulo(Core& core, const Integer& m, Log& log, Context& context) {
    const std::size_t height = core.rows.size();
    if (core.cols.size() <= 2 * height + context.tuning.untrimmed_lines) return;
    const Phase phase(context, "trimming a core");
    begin_modular_work(8 * real(core.entries.entries().size()), m, "trimming a core", context);
    Indices kept;
    Indices others = index_range(0, core.cols.size());
    // The first turn takes more columns than the height. Later ones double what was taken, so there are few.
    for (std::size_t count = height + context.tuning.spare_vectors; !others.empty(); count = kept.size()) {
        const std::size_t stride = std::max<std::size_t>(1, others.size() / count);
        Indices rest;
        for (std::size_t k = 0; k < others.size(); ++k)
            (k % stride == 0 && k / stride < count ? kept : rest).push_back(others[k]);
        others = rest.empty() ? rest : clear_spanned_columns(core, kept, rest, m, log, context);
    }
    core.entries = select_columns(core.entries, kept);
    for (std::size_t& j : kept) j = core.cols[j];
    core.cols = std::move(kept);
}

}  // namespace

SparseMatrix symmetric_residues(const SparseMatrix& a, const Integer& m) {
    std::vector<SparseMatrix::Entry> entries(a.entries().begin(), a.entries().end());
    for (auto& entry : entries) {
        // Modulo 2 this keeps the signs, and with them the cancellation in a boundary map.
        if (entry.value != -1) entry.value = symmetric_mod(entry.value, m);
    }
    return {a.rows(), a.cols(), std::move(entries)};
}

Decomposition decompose_modulo(const SparseMatrix& a, const Integer& m, Logs logs, Context& context) {
    Decomposition parts = decompose(symmetric_residues(a, m), std::move(logs), context);
    context.record_proof("exact elimination");
    std::erase_if(parts.pivots, [&](const Pivot& pivot) { return divides(m, pivot.value); });
    for (Core& core : parts.cores) {
        if (max_bit_length(core.entries.entries()) > bit_length(m)) reduce_entries(core.entries, m, context);
    }
    return parts;
}

void trim_columns_modulo(Decomposition& parts, const Integer& m, Context& context) {
    for (Core& core : parts.cores) trim_core_modulo(core, m, parts.logs.columns.value(), context);
}

Vectors replay_modulo(const Log& log, Vectors vectors, Replay task, const Integer& m, Context& context) {
    const Phase phase(context, "back substitution");
    const std::vector<Integer> moduli(vectors.size(), m);
    task.moduli = moduli;
    return replay(log, std::move(vectors), task, context);
}

Vectors replay_columns_modulo(const Decomposition& parts, Vectors vectors, Product product, const Integer& m,
                              Context& context) {
    return replay_modulo(parts.logs.columns.value(), std::move(vectors), {product, parts.cols}, m, context);
}

Vectors chained_lines(const Decomposition& steps, Product product, const Vectors& lines, std::size_t length,
                      const Integer& m, Context& context) {
    Indices places;
    for (const Pivot& pivot : steps.pivots) places.push_back(pivot.col);
    return combinations(replay_columns_modulo(steps, unit_vectors(places), product, m, context), lines, length,
                        context);
}

Vectors least_residues(Vectors vectors, const Integer& m, Context& context) {
    double terms = 0;
    for (const Vector& vector : vectors) terms += real(vector.size());
    context.require_memory(terms * (sizeof(std::size_t) + integer_bytes(real(bit_length(m)))), "the sparse result");
    parallel_for(context, vectors.size(), rate::integer_call * terms / real(vectors.size() + 1), [&](std::size_t k) {
        for (Term& term : vectors[k]) reduce(term.value, m);
        std::erase_if(vectors[k], [](const Term& term) { return is_zero(term.value); });
    });
    return vectors;
}

}  // namespace smith::detail
