// The kernel of R^T A C is the sum of those of the pivots, the cores and the zero columns, and C takes it to that of A.
#include "groups/chain.hpp"
#include "logged/chain_steps.hpp"
#include "logged/logged.hpp"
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

}  // namespace

BasicKernel<SparseMatrix> logged_kernel(const SparseMatrix& a, const Scalars& ring, Context& context) {
    const Phase phase(context, "kernel");
    Decomposition parts = decompose(a, ring, {.columns = Log()}, context);
    trim_columns(parts, Trimming::logged, context);
    Vectors generators;
    // A domain has none.
    std::vector<Integer> orders;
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
    generators = ring.canonical(parts.replay_columns(std::move(generators), {}, context), context);
    return {matrix_of_columns(std::move(generators), a.cols(), context), std::move(orders)};
}

}  // namespace smith::detail
