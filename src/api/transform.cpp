#include "smith/transform.hpp"

#include "lattice/lattice.hpp"
#include "lattice/sparse_lattice.hpp"
#include "plan/invariants.hpp"
#include "plan/planner.hpp"

namespace smith {

Transform transform(const Matrix& a, Multipliers wanted, const Options& options) {
    detail::Context context(options);
    if (!suits_logged_elimination(a, context)) return compute_transform(a, wanted, context);
    SparseTransform t = compute_sparse_transform(SparseMatrix(a), wanted, context);
    const auto dense = [&](const std::optional<SparseMatrix>& x) {
        return x ? std::optional(whole_matrix(*x, context)) : std::nullopt;
    };
    return {std::move(t.S), dense(t.U), dense(t.V), dense(t.Uinv), dense(t.Vinv)};
}

SparseTransform sparse_transform(const SparseMatrix& a, Multipliers wanted, const Options& options) {
    detail::Context context(options);
    return compute_sparse_transform(a, wanted, context);
}

}  // namespace smith
