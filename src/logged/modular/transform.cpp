// U = U' R^T and V = C V', where U' and V' bring the pivots and cores into Smith form modulo m.
//
// For V and Uinv alone, the columns of V at the factors 1 may change by combinations of each other, which makes them
// nearly unit vectors. Uinv has A V in their places.
#include <algorithm>

#include "base/assert.hpp"
#include "groups/chain.hpp"
#include "logged/chain_steps.hpp"
#include "logged/modular/modular.hpp"
#include "logged/modular/parts.hpp"
#include "logged/summands.hpp"
#include "sparse/row_sum.hpp"
#include "zmod/residues.hpp"
#include "zmod/zmod.hpp"

namespace smith::detail {
namespace {

/// Lines of U' or V' as coordinates, and of their inverses as generators. Those that are not needed may be empty.
struct DiagonalLines {
    /// The divisors of m that the first lines go with.
    std::vector<Integer> factors;
    DualVectors rows, columns;

    void append(DiagonalLines more) {
        factors.insert(factors.end(), more.factors.begin(), more.factors.end());
        rows.append(std::move(more.rows));
        columns.append(std::move(more.columns));
    }
};

/// The lines by their factors: 1, a proper divisor, and none.
struct SortedLines {
    DiagonalLines ones, divisors, zeros;

    void add_pivot(const Pivot& pivot, const Integer& m) {
        const Integer factor = gcd(pivot.value, m);
        const Integer unit = symmetric_mod(normalising_unit(pivot.value, factor, m), m);
        const Vectors row = unit_vectors({pivot.row});
        const Vector column{{pivot.col, unit}};
        const Vector inverse{{pivot.col, symmetric_mod(inverse_mod(unit, m), m)}};
        (factor == 1 ? ones : divisors).append({{factor}, {row, row}, {{column}, {inverse}}});
    }

    void add_core(const Core& core, Transform t) {
        const auto add = [&](std::optional<Matrix>& a, bool by_columns, const Indices& places, auto side, auto kind) {
            Vectors lines =
                a ? rows_of(by_columns ? transpose(*std::move(a)) : *std::move(a), places) : Vectors(places.size());
            for (std::size_t k = 0; k < lines.size(); ++k)
                (of(k < t.S.size() ? t.S[k] : 0).*side.*kind).push_back(std::move(lines[k]));
        };
        add(t.U, false, core.rows, &DiagonalLines::rows, &DualVectors::coordinates);
        add(t.Uinv, true, core.rows, &DiagonalLines::rows, &DualVectors::generators);
        add(t.V, true, core.cols, &DiagonalLines::columns, &DualVectors::coordinates);
        add(t.Vinv, false, core.cols, &DiagonalLines::columns, &DualVectors::generators);
        for (const Integer& factor : t.S) {
            if (!is_zero(factor)) of(factor).factors.push_back(factor);
        }
    }

private:
    DiagonalLines& of(const Integer& factor) { return is_zero(factor) ? zeros : factor == 1 ? ones : divisors; }
};

/// With each factor dividing the next. The first may become 1, and the last m.
DiagonalLines with_chain_of_factors(DiagonalLines lines, const Decomposition& parts, const Integer& m,
                                    Context& context) {
    if (is_chain(lines.factors)) return lines;
    Decomposition steps = diagonal_to_chain(lines.factors, context);
    std::ranges::transform(steps.pivots, lines.factors.begin(), &Pivot::value);
    const auto combine = [&](DualVectors& side, std::size_t length) {
        side = {chained_lines(steps, Product::column, side.coordinates, length, m, context),
                chained_lines(steps, Product::row_by_inverse, side.generators, length, m, context)};
    };
    combine(lines.columns, parts.cols);
    steps.transpose();
    combine(lines.rows, parts.rows);
    return lines;
}

DiagonalLines lines_of_parts(Decomposition& parts, const Integer& m, Multipliers wanted, Context& context) {
    SortedLines lines;
    for (const Pivot& pivot : parts.pivots) {
        context.poll();
        lines.add_pivot(pivot, m);
    }
    for (Core& core : parts.cores)
        lines.add_core(core, dense_transform_modulo(std::exchange(core.entries, {}), m, wanted, context));
    DiagonalLines all = std::move(lines.ones);
    all.append(with_chain_of_factors(std::move(lines.divisors), parts, m, context));
    all.append(std::move(lines.zeros));
    for (DualVectors* side : {&all.columns, &all.rows}) {
        const Vectors zero_lines = unit_vectors(parts.zero_columns());
        side->append({zero_lines, zero_lines});
        parts.transpose(context);
    }
    return all;
}

/// Removes the first vectors, and returns them.
Vectors take_first(Vectors& vectors, std::size_t count) {
    const auto end = vectors.begin() + static_cast<std::ptrdiff_t>(count);
    Vectors first(std::make_move_iterator(vectors.begin()), std::make_move_iterator(end));
    vectors.erase(vectors.begin(), end);
    return first;
}

}  // namespace

SparseTransform logged_transform_modulo(const SparseMatrix& a, const Integer& m, Multipliers wanted, Context& context) {
    const bool is_sparse_pair = !wanted.U && !wanted.Vinv;
    if (!wanted.V && !wanted.Uinv) {
        SMITH_ASSERT(!is_sparse_pair);
        SparseTransform t = logged_transform_modulo(a.transposed(), m, {.V = wanted.U, .Uinv = wanted.Vinv}, context);
        const auto flip = [](const std::optional<SparseMatrix>& x) { return x ? std::optional(x->transposed()) : x; };
        return {std::move(t.S), flip(t.V), {}, {}, flip(t.Uinv)};
    }
    const bool needs_rows = wanted.U || wanted.Uinv;
    Decomposition parts = decompose_modulo(a, m, {needs_rows ? std::optional(Log()) : std::nullopt, Log()}, context);
    trim_columns_modulo(parts, m, context);
    parts.transpose(context);
    if (needs_rows) trim_columns_modulo(parts, m, context);
    parts.transpose(context);
    Multipliers of_parts = wanted;
    of_parts.V |= is_sparse_pair;
    DiagonalLines lines = lines_of_parts(parts, m, of_parts, context);

    // The first columns of V and Uinv.
    Vectors v, u_inverse;
    if (is_sparse_pair) {
        const auto ones = static_cast<std::size_t>(std::ranges::count_if(lines.factors, is_unit));
        take_first(lines.rows.generators, ones);
        v = replay_columns_modulo(parts, take_first(lines.columns.coordinates, ones), Product::column_modulo_units, m,
                                  context);
        if (wanted.Uinv) u_inverse = combinations(v, columns_of(symmetric_residues(a, m)), a.rows(), context);
    }
    const auto taken_back = [&](Vectors& vectors, Product product, Vectors first = {}) {
        append(first, replay_columns_modulo(parts, std::move(vectors), product, m, context));
        return least_residues(std::move(first), m, context);
    };
    SparseTransform t{std::move(lines.factors), {}, {}, {}, {}};
    std::erase(t.S, m);
    t.S.resize(std::min(a.rows(), a.cols()));
    if (wanted.V)
        t.V =
            matrix_of_columns(taken_back(lines.columns.coordinates, Product::column, std::move(v)), a.cols(), context);
    if (wanted.Vinv)
        t.Vinv = matrix_of_rows(taken_back(lines.columns.generators, Product::row_by_inverse), a.cols(), context);
    parts.transpose(context);
    if (wanted.U) t.U = matrix_of_rows(taken_back(lines.rows.coordinates, Product::column), a.rows(), context);
    if (wanted.Uinv) {
        t.Uinv = matrix_of_columns(taken_back(lines.rows.generators, Product::row_by_inverse, std::move(u_inverse)),
                                   a.rows(), context);
    }
    return t;
}

}  // namespace smith::detail
