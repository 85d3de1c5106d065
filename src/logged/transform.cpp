// U = U' R^T and V = C V', where U' and V' bring the pivots and cores into Smith form. Those are kept as sparse
// vectors: for each invariant factor and each zero line, a line of the multiplier and the matching one of its inverse.
//
// For V and Uinv alone, V may change by combinations of its columns at the factors 1. So those columns are nearly unit
// vectors, the others are reduced modulo their factors, and Uinv has A V S^-1 in their places.
#include <algorithm>

#include "backend/parallel.hpp"
#include "cost/operations.hpp"
#include "invariants/invariants.hpp"
#include "lattice/lattice.hpp"
#include "lattice/size_bound.hpp"
#include "logged/chain_steps.hpp"
#include "logged/logged.hpp"
#include "logged/summands.hpp"
#include "plan/planner.hpp"
#include "sparse/copies.hpp"
#include "sparse/row_sum.hpp"

namespace smith::detail {
namespace {

/// Lines of the multipliers. The coordinates are rows of U or columns of V, and the generators lines of the inverses.
/// Those that are not needed are empty vectors.
struct Factors {
    std::vector<Integer> values;
    DualVectors rows, columns;

    void append(Factors more) {
        values.insert(values.end(), more.values.begin(), more.values.end());
        rows.append(std::move(more.rows));
        columns.append(std::move(more.columns));
    }
    /// Removes those from `first` on, and returns them.
    Factors split_off(std::size_t first) {
        const auto tail = [&](auto& all) {
            const auto begin = all.begin() + static_cast<std::ptrdiff_t>(std::min(first, all.size()));
            std::remove_reference_t<decltype(all)> result(std::make_move_iterator(begin),
                                                          std::make_move_iterator(all.end()));
            all.erase(begin, all.end());
            return result;
        };
        return {tail(values),
                {tail(rows.coordinates), tail(rows.generators)},
                {tail(columns.coordinates), tail(columns.generators)}};
    }
    [[nodiscard]] std::size_t count_of_ones() const {
        return static_cast<std::size_t>(std::ranges::count_if(values, is_unit));
    }
};

Factors pivot_factors(std::span<const Pivot> pivots) {
    Factors factors;
    for (const Pivot& pivot : pivots) {
        factors.values.push_back(abs(pivot.value));
        factors.rows.coordinates.push_back({{pivot.row, sign(pivot.value)}});
        factors.columns.coordinates.push_back({{pivot.col, 1}});
    }
    factors.rows.generators = factors.rows.coordinates;
    factors.columns.generators = factors.columns.coordinates;
    return factors;
}

/// The values are the nonzero factors, and the lines go on with those of the kernels.
Factors core_factors(const Core& core, Multipliers wanted, Context& context) {
    Transform t = compute_transform(core.entries, wanted, context);
    std::erase_if(t.S, is_zero);
    const auto lines = [&](std::optional<Matrix>& a, bool by_columns, const Indices& places) {
        if (!a) return Vectors(places.size());
        Vectors rows = rows_of(*std::exchange(a, {}), by_columns ? Indices() : places, context);
        if (!by_columns) return rows;
        Vectors columns = transposed(std::move(rows), places.size(), context);
        for (Vector& column : columns) {
            for (Term& term : column) term.col = places[term.col];
        }
        return columns;
    };
    return {std::move(t.S),
            {lines(t.U, false, core.rows), lines(t.Uinv, true, core.rows)},
            {lines(t.V, true, core.cols), lines(t.Vinv, false, core.cols)}};
}

/// For a diagonal matrix with positive entries.
Factors diagonal_factors(const std::vector<Integer>& diagonal, Multipliers wanted, Context& context) {
    const std::size_t count = diagonal.size();
    Decomposition steps = diagonal_to_chain(diagonal, context);
    if (steps.logs.columns.value().size() > 1 && count <= context.tuning.dense_chain_orders) {
        Core core{index_range(0, count), index_range(0, count), Matrix(count, count)};
        for (std::size_t k = 0; k < count; ++k) core.entries(k, k) = diagonal[k];
        return core_factors(core, wanted, context);
    }
    Factors factors = pivot_factors(steps.pivots);
    const auto take_back = [&](Vectors& lines, bool is_wanted, Product product) {
        lines = is_wanted ? steps.replay_columns(std::move(lines), {product}, context) : Vectors(count);
    };
    take_back(factors.columns.coordinates, wanted.V, Product::column);
    take_back(factors.columns.generators, wanted.Vinv, Product::row_by_inverse);
    steps.transpose();
    take_back(factors.rows.coordinates, wanted.U, Product::column);
    take_back(factors.rows.generators, wanted.Uinv, Product::row_by_inverse);
    return factors;
}

/// Those of R^T A C: the factors 1, the others, and the kernels.
Factors factors_of_parts(Decomposition& parts, Multipliers wanted, Context& context) {
    const auto others = std::stable_partition(parts.pivots.begin(), parts.pivots.end(),
                                              [](const Pivot& p) { return is_unit(p.value); });
    Factors all = pivot_factors({parts.pivots.begin(), others});
    Factors larger = pivot_factors({others, parts.pivots.end()});
    Factors kernels;
    for (const Core& core : parts.cores) {
        Factors factors = core_factors(core, wanted, context);
        kernels.append(factors.split_off(factors.values.size()));
        larger.append(factors.split_off(factors.count_of_ones()));
        all.append(std::move(factors));
    }
    if (!is_chain(larger.values)) {
        const Factors weights = diagonal_factors(larger.values, wanted, context);
        const auto combined = [&](const DualVectors& of, const DualVectors& lines, std::size_t length) {
            return DualVectors{combinations(of.coordinates, lines.coordinates, length, context),
                               combinations(of.generators, lines.generators, length, context)};
        };
        larger = {weights.values, combined(weights.rows, larger.rows, parts.rows),
                  combined(weights.columns, larger.columns, parts.cols)};
    }
    all.append(std::move(larger));
    all.append(std::move(kernels));
    for (DualVectors* side : {&all.columns, &all.rows}) {
        const Vectors zero_lines = unit_vectors(parts.zero_columns());
        side->append({zero_lines, zero_lines});
        parts.transpose(context);
    }
    return all;
}

/// Sets V and Uinv. Returns false instead if the dense route would give shorter ones, and soon.
bool set_sparse_pair(SparseTransform& t, const SparseMatrix& a, Decomposition& parts, Factors factors,
                     Multipliers wanted, Context& context) {
    const auto units =
        static_cast<std::size_t>(std::ranges::count_if(parts.pivots, [](const Pivot& p) { return is_unit(p.value); }));
    const std::size_t rank = factors.values.size();
    Factors kernels = factors.split_off(rank);
    Factors rest = factors.split_off(units);
    Vectors v = parts.replay_columns(std::move(factors.columns.coordinates), {Product::column_modulo_units}, context);
    append(v, parts.replay_columns(std::move(rest.columns.coordinates),
                                   {.moduli = rest.values, .reduces_only_at_units = true}, context));
    if (rank == a.rows() && rank == a.cols() && rank <= context.tuning.bounded_sparse_order) {
        // The dense route promises this for a nonsingular matrix.
        const SizeBound bound(a.entries(), &SparseMatrix::Entry::value, rank, t.S, context);
        for (std::size_t j = 0; j < rank; ++j) {
            if (!std::ranges::all_of(v[j], [&](const Term& term) { return bound.admits(j, term.value); })) return false;
        }
    }
    if (wanted.Uinv) {
        Vectors u = combinations(v, columns_of(a, context), a.rows(), context);
        parallel_for(context, rank - units, 2 * rate::integer_call * real(a.rows()), [&](std::size_t k) {
            for (Term& term : u[units + k]) fmpz_divexact(raw(term.value), raw(term.value), raw(rest.values[k]));
        });
        append(u, replay(parts.logs.rows.value(), std::move(kernels.rows.generators),
                         {Product::row_by_inverse, a.rows()}, context));
        t.Uinv = matrix_of_columns(std::move(u), a.rows(), context);
    }
    if (!wanted.V) return true;
    append(v, parts.replay_columns(std::move(kernels.columns.coordinates), {}, context));
    t.V = matrix_of_columns(std::move(v), a.cols(), context);
    return true;
}

SparseTransform by_dense_route(const SparseMatrix& a, Multipliers wanted, Context& context) {
    Transform t = compute_transform(whole_matrix(a, context), wanted, context);
    const auto sparse = [](const std::optional<Matrix>& x) {
        return x ? std::optional(SparseMatrix(*x)) : std::nullopt;
    };
    return {std::move(t.S), sparse(t.U), sparse(t.V), sparse(t.Uinv), sparse(t.Vinv)};
}

SparseTransform transposed_sparse_transform(SparseTransform t, Context& context) {
    const auto flip = [&](std::optional<SparseMatrix>& x) {
        return x ? std::optional(transposed(*std::exchange(x, {}), context)) : std::nullopt;
    };
    return {std::move(t.S), flip(t.V), flip(t.U), flip(t.Vinv), flip(t.Uinv)};
}

}  // namespace

SparseTransform compute_sparse_transform(const SparseMatrix& a, Multipliers wanted, Context& context) {
    if (!suits_logged_elimination(a, context)) return by_dense_route(a, wanted, context);
    const bool is_sparse_pair = !wanted.U && !wanted.Vinv;
    const Phase phase(context, "multipliers");
    if (!wanted.V && !wanted.Uinv) {
        if (is_sparse_pair) return {compute_smith_form(a, context).diagonal(), {}, {}, {}, {}};
        return transposed_sparse_transform(
            compute_sparse_transform(transposed(a, context), {.V = wanted.U, .Uinv = wanted.Vinv}, context), context);
    }
    Logs logs{.columns = Log()};
    if (wanted.U || wanted.Uinv) logs.rows.emplace();
    Decomposition parts = decompose(a, std::move(logs), context);
    trim_columns(parts, Trimming::logged, context);
    // Rows that the others generate need only their own unit vectors in Uinv.
    if (wanted.U || wanted.Uinv) trim_rows(parts, is_sparse_pair ? Trimming::unlogged : Trimming::logged, context);
    Multipliers of_parts = wanted;
    of_parts.V |= is_sparse_pair;
    Factors factors = factors_of_parts(parts, of_parts, context);
    SparseTransform t{factors.values, {}, {}, {}, {}};
    t.S.resize(std::min(a.rows(), a.cols()));
    if (is_sparse_pair) {
        if (!set_sparse_pair(t, a, parts, std::move(factors), wanted, context))
            return by_dense_route(a, wanted, context);
        return t;
    }
    const auto lines = [&](Vectors& vectors, Product product) {
        return parts.replay_columns(std::move(vectors), {product}, context);
    };
    if (wanted.V) t.V = matrix_of_columns(lines(factors.columns.coordinates, Product::column), a.cols(), context);
    if (wanted.Vinv)
        t.Vinv = matrix_of_rows(lines(factors.columns.generators, Product::row_by_inverse), a.cols(), context);
    parts.transpose(context);
    if (wanted.U) t.U = matrix_of_rows(lines(factors.rows.coordinates, Product::column), a.rows(), context);
    if (wanted.Uinv)
        t.Uinv = matrix_of_columns(lines(factors.rows.generators, Product::row_by_inverse), a.rows(), context);
    return t;
}

}  // namespace smith::detail
