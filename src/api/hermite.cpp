#include "smith/hermite.hpp"

#include "drivers/any_ring.hpp"
#include "invariants/dense.hpp"
#include "lattice/lattice.hpp"
#include "logged/logged.hpp"
#include "plan/routed.hpp"
#include "runtime/storage.hpp"

namespace smith {

AnyMatrix hermite_form(MatrixView matrix, const Ring& ring, Side side, const Options& options) {
    if (side == Side::columns) {
        const AnyMatrix flipped = detail::transposed_copy(matrix);
        return detail::transposed_in_place(hermite_form(MatrixView(flipped), ring, Side::rows, options));
    }
    detail::Context context(options);
    return detail::compute_normal_form_over(ring, matrix, context);
}

BasicHermiteTransform<AnyMatrix> hermite_transform(MatrixView matrix, const Ring& ring, Side side,
                                                   const Options& options) {
    if (side == Side::columns) {
        auto [h, u] = hermite_transform(detail::transposed_copy(matrix), ring, Side::rows, options);
        return {detail::transposed_in_place(std::move(h)), detail::transposed_in_place(std::move(u))};
    }
    detail::Context context(options);
    // Only over Z does U have a row for each of A.
    const detail::Routed a(matrix, ring, ring.is_integers() ? detail::Answer::row_basis : detail::Answer::vectors,
                           context);
    const auto scalars = detail::scalars_of(ring);
    if (a.is_sparse()) {
        SparseMatrix h = logged_normal_form(a.sparse(), *scalars, context);
        const detail::Reservation held = context.hold(detail::stored_bytes(h));
        SparseMatrix u = logged_normal_multiplier(a.sparse(), h, *scalars, context);
        return {a.delivered(std::move(h)), a.delivered(std::move(u))};
    }
    if (!ring.is_integers()) {
        Matrix h = scalars->normal_form(a.dense(), context);
        Matrix u = detail::transpose(scalars->solve(a.dense().transposed(), h.transposed(), context).X.value());
        return {a.delivered(std::move(h)), a.delivered(std::move(u))};
    }
    const auto m = static_cast<double>(matrix.rows());
    context.require_memory(8 * m * m, "the multiplier of the Hermite form");
    auto [h, u] = compute_hermite(a.dense(), full_rank_block(a.dense(), context), true, context);
    return {a.delivered(std::move(h)), a.delivered(std::move(u))};
}

}  // namespace smith
