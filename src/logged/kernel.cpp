// The kernel of R^T A C is the sum of those of the pivots, the cores and the zero columns, and C takes it to that of A.
#include "groups/chain.hpp"
#include "lattice/short_vectors.hpp"
#include "logged/chain_steps.hpp"
#include "logged/logged.hpp"
#include "logged/systems.hpp"
#include "plan/planner.hpp"
#include "sparse/copies.hpp"
#include "sparse/row_sum.hpp"

namespace smith::detail {
namespace {

/// Changes the generators of a sum of cyclic groups so that each order divides the next.
void bring_orders_into_chain(std::vector<Integer>& orders, Vectors& generators, const Decomposition& parts,
                             Context& context) {
    if (is_chain(orders)) return;
    Decomposition steps = diagonal_to_chain(std::exchange(orders, {}), context);
    steps.ring = parts.ring;
    Indices lines;
    for (const Pivot& pivot : steps.pivots) {
        if (pivot.value == 1) continue;
        orders.push_back(pivot.value);
        lines.push_back(pivot.col);
    }
    generators = combinations(steps.replay_columns(unit_vectors(lines), {Product::row_by_inverse}, context), generators,
                              parts.cols, context);
}

/// Generators for R^T A C. Over Z/m it gives their orders too.
Vectors kernel_of_parts(const Decomposition& parts, std::vector<Integer>& orders, Context& context) {
    const Scalars& ring = *parts.ring;
    Vectors generators;
    for (const Pivot& pivot : parts.pivots) {
        if (ring.is_domain() || gcd(pivot.value, ring.modulus()) == 1) continue;
        orders.push_back(gcd(pivot.value, ring.modulus()));
        generators.push_back({{pivot.col, exact_quotient(ring.modulus(), orders.back())}});
    }
    for (const Core& core : parts.cores) {
        const BasicKernel<Matrix> part = ring.kernel(core.entries, context);
        append(generators, rows_of(transposed(part.generators, context), core.cols, context));
        orders.insert(orders.end(), part.orders.begin(), part.orders.end());
    }
    bring_orders_into_chain(orders, generators, parts, context);
    append(generators, unit_vectors(parts.zero_columns()));
    if (!ring.is_domain()) orders.resize(generators.size(), ring.modulus());
    return generators;
}

/// Back substitution lengthens what the cores have reduced. A small kernel is reduced again.
Vectors reduced_if_cheap(Vectors basis, std::size_t length, Context& context) {
    constexpr std::size_t short_bits = 4;
    constexpr std::size_t most_vectors_looked_at = 200;
    if (basis.size() < 2 || basis.size() > most_vectors_looked_at) return basis;
    std::size_t bits = 0;
    for (const Vector& vector : basis) {
        for (const Term& term : vector) bits = std::max(bits, entry_bits(term.value));
    }
    const LatticeSizes sizes{basis.size(), 0, length, bits + length};
    if (bits <= short_bits || choose_reduced_vectors(sizes, {}, context) != basis.size()) return basis;
    Matrix rows = matrix_of_rows(std::move(basis), length, context).dense();
    reduce_last_rows(rows, rows.rows(), context);
    return rows_of(rows, {}, context);
}

}  // namespace

BasicKernel<SparseMatrix> logged_kernel(const SparseMatrix& a, const Scalars& ring, Context& context) {
    const Phase phase(context, "kernel");
    Decomposition parts = decompose(a, ring, {.columns = Log()}, context);
    trim_columns(parts, Trimming::logged, context);
    std::vector<Integer> orders;
    Vectors generators = kernel_of_parts(parts, orders, context);
    generators = ring.canonical(parts.replay_columns(std::move(generators), {}, context), context);
    if (ring.is_domain()) generators = reduced_if_cheap(std::move(generators), a.cols(), context);
    return {matrix_of_columns(std::move(generators), a.cols(), context), std::move(orders)};
}

// Over Z the rows of h are a basis of the image, so their preimages and a basis of the kernel are a basis of Z^rows.
SparseMatrix logged_normal_multiplier(const SparseMatrix& a, const SparseMatrix& h, const Scalars& ring,
                                      Context& context) {
    const Phase phase(context, "multipliers");
    Decomposition parts = decompose(transposed(a, context), ring, {Log(), Log()}, context);
    trim_columns(parts, ring.is_domain() ? Trimming::logged : Trimming::unlogged, context);
    Vectors sides = rows_of(h, context);
    std::erase_if(sides, [](const Vector& row) { return row.empty(); });
    sides = ring.product(parts.logs.rows.value(), std::move(sides), {Product::row, a.cols()}, context);
    Vectors u = solve_with_parts(parts, std::move(sides), Domain::ring, context).x.value().numerators;
    if (std::vector<Integer> orders; ring.is_domain()) append(u, kernel_of_parts(parts, orders, context));
    return matrix_of_rows(ring.canonical(parts.replay_columns(std::move(u), {}, context), context), a.rows(), context);
}

}  // namespace smith::detail
