#include "smith/hermite.hpp"

#include "invariants/dense.hpp"
#include "lattice/lattice.hpp"
#include "logged/logged.hpp"
#include "plan/routed.hpp"
#include "runtime/storage.hpp"
#include "smith/error.hpp"
#include "smith/solve.hpp"

namespace smith {

AnyMatrix hermite_form(MatrixView matrix, const Ring& ring, Side side, const Options& options) {
    if (side == Side::columns) {
        const AnyMatrix flipped = detail::transposed_copy(matrix);
        return detail::transposed_in_place(hermite_form(MatrixView(flipped), ring, Side::rows, options));
    }
    detail::Context context(options);
    const detail::Routed a(matrix, ring, detail::Answer::vectors, context);
    const auto scalars = detail::scalars_of(ring);
    return a.is_sparse() ? a.delivered(logged_normal_form(a.sparse(), *scalars, context))
                         : a.delivered(scalars->normal_form(a.dense(), context));
}

HermiteTransform hermite_transform(MatrixView matrix, const Ring& ring, Side side, const Options& options) {
    if (!ring.is_integers()) {
        Matrix h = to_dense(hermite_form(matrix, ring, side, options), options);
        std::optional<RationalMatrix> u = solve(matrix, h, ring, side, options);
        if (!u) throw Error("internal error: the Howell form is outside the span");
        return {std::move(h), std::move(u->numerator)};
    }
    if (side == Side::columns) {
        HermiteTransform result = hermite_transform(detail::transposed_copy(matrix), ring, Side::rows, options);
        return {detail::transpose(std::move(result.H)), detail::transpose(std::move(result.U))};
    }
    Matrix room;
    const Matrix& a = detail::as_dense(matrix, room, options);
    detail::Context context(options);
    const detail::Reservation held = context.hold(detail::stored_bytes(a));
    const auto m = static_cast<double>(a.rows());
    context.require_memory(8 * m * m, "the multiplier of the Hermite form");
    return compute_hermite(a, full_rank_block(a, context), true, context);
}

}  // namespace smith
