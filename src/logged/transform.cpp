// The multipliers over Z and Z/m, from logged/factors.hpp.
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

using Factors = BasicFactors<Integer>;

/// For a diagonal matrix of divisors. The last values may be the modulus.
Factors diagonal_factors(const std::vector<Integer>& diagonal, const Scalars& ring, Multipliers wanted,
                         Context& context) {
    const std::size_t count = diagonal.size();
    Decomposition steps = diagonal_to_chain(diagonal, context);
    steps.ring = &ring;
    if (ring.is_domain() && steps.logs.columns.value().size() > 1 && count <= context.tuning.dense_chain_orders)
        return dense_diagonal_factors(diagonal, ring, wanted, context);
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
    Factors factors = factors_of_parts(parts, of_parts, diagonal_factors, context);
    SparseTransform t{factors.values, {}, {}, {}, {}};
    std::erase(t.S, ring.modulus());
    t.S.resize(std::min(a.rows(), a.cols()));

    Vectors v = is_sparse_pair ? take_short_columns(factors, parts, context) : Vectors();
    if (is_sparse_pair && ring.is_domain() && !are_short_enough(v, a, t.S, context)) return std::nullopt;
    Vectors u_inverse = wanted.Uinv && !v.empty() ? divided_images(a, v, t.S, context) : Vectors();
    take_back_multipliers(parts, std::move(factors), wanted, {std::move(v), std::move(u_inverse)}, t, context,
                          [&](Vectors lines, bool are_rows, std::size_t length) {
                              return (are_rows ? matrix_of_rows : matrix_of_columns)(
                                  ring.canonical(std::move(lines), context), length, context);
                          });
    return t;
}

}  // namespace smith::detail
