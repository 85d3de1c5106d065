// U = U' R^T and V = C V', where U' and V' bring the pivots and cores into Smith form. Those are kept as sparse
// vectors: for each invariant factor and each zero line, a line of the multiplier and the matching one of its inverse.
//
// For V and Uinv alone, V may change by combinations of its columns at the factors 1. So those columns are nearly unit
// vectors, and Uinv has A V in their places. Over a domain the other columns are reduced modulo their factors too, and
// Uinv has A V S^-1 there.
#include <algorithm>

#include "backend/parallel.hpp"
#include "cost/operations.hpp"
#include "lattice/size_bound.hpp"
#include "logged/chain_steps.hpp"
#include "logged/logged.hpp"
#include "logged/summands.hpp"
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

Factors pivot_factors(std::span<const Pivot> pivots, const Scalars& ring) {
    Factors factors;
    for (const Pivot& pivot : pivots) {
        Associate found = ring.associate(pivot.value);
        factors.values.push_back(std::move(found.divisor));
        factors.rows.coordinates.push_back({{pivot.row, std::move(found.unit)}});
        factors.rows.generators.push_back({{pivot.row, std::move(found.inverse_of_unit)}});
        factors.columns.coordinates.push_back({{pivot.col, 1}});
    }
    factors.columns.generators = factors.columns.coordinates;
    return factors;
}

/// The values are the nonzero factors, and the lines go on with those of the kernels.
Factors core_factors(const Core& core, const Scalars& ring, Multipliers wanted, Context& context) {
    Transform t = ring.transform(core.entries, wanted, context);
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

/// For a diagonal matrix of divisors. The last values may be the modulus.
Factors diagonal_factors(const std::vector<Integer>& diagonal, const Scalars& ring, Multipliers wanted,
                         Context& context) {
    const std::size_t count = diagonal.size();
    Decomposition steps = diagonal_to_chain(diagonal, context);
    steps.ring = &ring;
    if (ring.is_domain() && steps.logs.columns.value().size() > 1 && count <= context.tuning.dense_chain_orders) {
        Core core{index_range(0, count), index_range(0, count), Matrix(count, count)};
        for (std::size_t k = 0; k < count; ++k) core.entries(k, k) = diagonal[k];
        return core_factors(core, ring, wanted, context);
    }
    Factors factors = pivot_factors(steps.pivots, integer_scalars());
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
    const Scalars& ring = *parts.ring;
    const auto others = std::stable_partition(parts.pivots.begin(), parts.pivots.end(),
                                              [&](const Pivot& p) { return gcd(p.value, ring.modulus()) == 1; });
    Factors all = pivot_factors({parts.pivots.begin(), others}, ring);
    Factors larger = pivot_factors({others, parts.pivots.end()}, ring);
    Factors kernels;
    for (const Core& core : parts.cores) {
        Factors factors = core_factors(core, ring, wanted, context);
        kernels.append(factors.split_off(factors.values.size()));
        larger.append(factors.split_off(factors.count_of_ones()));
        all.append(std::move(factors));
    }
    if (!is_chain(larger.values)) {
        const Factors weights = diagonal_factors(larger.values, ring, wanted, context);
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

/// Whether these columns of V keep the bound that the dense route promises for a nonsingular matrix, or are so many
/// that it would be slow.
bool are_short_enough(const Vectors& v, const SparseMatrix& a, const std::vector<Integer>& s, const Context& context) {
    if (v.size() != a.rows() || v.size() != a.cols() || v.size() > context.tuning.bounded_sparse_order) return true;
    const SizeBound bound(a.entries(), &SparseMatrix::Entry::value, v.size(), s, context);
    for (std::size_t j = 0; j < v.size(); ++j) {
        if (!std::ranges::all_of(v[j], [&](const Term& term) { return bound.admits(j, term.value); })) return false;
    }
    return true;
}

/// The first columns of V where only it and Uinv are wanted. Removes their lines from the factors.
Vectors take_short_columns(Factors& factors, const Decomposition& parts, Context& context) {
    const std::size_t ones = factors.count_of_ones();
    Factors first = std::exchange(factors, {});
    factors = first.split_off(parts.ring->is_domain() ? first.values.size() : ones);
    Factors larger = first.split_off(ones);
    Vectors v = parts.replay_columns(std::move(first.columns.coordinates), {Product::column_modulo_units}, context);
    append(v, parts.replay_columns(std::move(larger.columns.coordinates),
                                   {.moduli = larger.values, .reduces_only_at_units = true}, context));
    return v;
}

/// A V S^-1 for the first columns of V.
Vectors divided_images(const SparseMatrix& a, const Vectors& v, const std::vector<Integer>& s, Context& context) {
    Vectors u = combinations(v, columns_of(a, context), a.rows(), context);
    const auto ones = std::min(u.size(), static_cast<std::size_t>(std::ranges::count(s, 1)));
    parallel_for(context, u.size() - ones, 2 * rate::integer_call * real(a.rows()), [&](std::size_t k) {
        for (Term& term : u[ones + k]) fmpz_divexact(raw(term.value), raw(term.value), raw(s[ones + k]));
    });
    return u;
}

SparseTransform transposed_sparse_transform(SparseTransform t, Context& context) {
    const auto flip = [&](std::optional<SparseMatrix>& x) {
        return x ? std::optional(transposed(*std::exchange(x, {}), context)) : std::nullopt;
    };
    return {std::move(t.S), flip(t.V), flip(t.U), flip(t.Vinv), flip(t.Uinv)};
}

}  // namespace

std::optional<SparseTransform> logged_transform(const SparseMatrix& a, const Scalars& ring, Multipliers wanted,
                                                Context& context) {
    const bool is_sparse_pair = !wanted.U && !wanted.Vinv;
    const Phase phase(context, "multipliers");
    if (!is_sparse_pair && !wanted.V && !wanted.Uinv) {
        auto t = logged_transform(transposed(a, context), ring, {.V = wanted.U, .Uinv = wanted.Vinv}, context);
        return t ? std::optional(transposed_sparse_transform(*std::move(t), context)) : std::nullopt;
    }
    const bool needs_rows = wanted.U || wanted.Uinv;
    Decomposition parts = decompose(a, ring, {needs_rows ? std::optional(Log()) : std::nullopt, Log()}, context);
    trim_columns(parts, Trimming::logged, context);
    // Where Uinv comes from A V, the rows that the others generate need only their own unit vectors in it.
    if (needs_rows)
        trim_rows(parts, is_sparse_pair && ring.is_domain() ? Trimming::unlogged : Trimming::logged, context);
    Multipliers of_parts = wanted;
    of_parts.V |= is_sparse_pair;
    Factors factors = factors_of_parts(parts, of_parts, context);
    SparseTransform t{factors.values, {}, {}, {}, {}};
    std::erase(t.S, ring.modulus());
    t.S.resize(std::min(a.rows(), a.cols()));

    Vectors v = is_sparse_pair ? take_short_columns(factors, parts, context) : Vectors();
    if (is_sparse_pair && ring.is_domain() && !are_short_enough(v, a, t.S, context)) return std::nullopt;
    Vectors u_inverse = wanted.Uinv && !v.empty() ? divided_images(a, v, t.S, context) : Vectors();
    // Each multiplier counts while the next is found.
    Reservation held = context.hold(0);
    double results = 0;
    const auto lines = [&](Vectors& vectors, Product product, Vectors first = {}) {
        held.resize(results);
        append(first, parts.replay_columns(std::move(vectors), {product}, context));
        for (const Vector& line : first) results += real(bytes_of(line) + sizeof(std::size_t) * line.size());
        return ring.canonical(std::move(first), context);
    };
    if (wanted.V)
        t.V = matrix_of_columns(lines(factors.columns.coordinates, Product::column, std::move(v)), a.cols(), context);
    if (wanted.Vinv)
        t.Vinv = matrix_of_rows(lines(factors.columns.generators, Product::row_by_inverse), a.cols(), context);
    parts.cores.clear();
    parts.transpose();
    if (wanted.U) t.U = matrix_of_rows(lines(factors.rows.coordinates, Product::column), a.rows(), context);
    if (wanted.Uinv) {
        t.Uinv = matrix_of_columns(lines(factors.rows.generators, Product::row_by_inverse, std::move(u_inverse)),
                                   a.rows(), context);
    }
    return t;
}

}  // namespace smith::detail
