#include "smith/hermite.hpp"

#include "invariants/dense.hpp"
#include "lattice/lattice.hpp"
#include "logged/logged.hpp"
#include "logged/modular/modular.hpp"
#include "plan/routed.hpp"
#include "runtime/storage.hpp"
#include "smith/error.hpp"
#include "smith/solve.hpp"
#include "zmod/zmod.hpp"

namespace smith {

AnyMatrix hermite_form(MatrixView matrix, const Ring& ring, Side side, const Options& options) {
    if (side == Side::columns) {
        const AnyMatrix flipped = detail::transposed_copy(matrix);
        return detail::transposed_in_place(hermite_form(MatrixView(flipped), ring, Side::rows, options));
    }
    detail::Context context(options);
    const detail::Routed a(matrix, ring, context);
    if (ring.is_integers()) {
        if (a.is_logged()) return a.delivered(compute_sparse_hermite(a.sparse(), context));
        return a.delivered(compute_hermite(a.dense(), full_rank_block(a.dense(), context), false, context).H);
    }
    return a.is_logged() ? a.delivered(logged_howell_form(a.sparse(), ring.modulus(), context))
                         : a.delivered(dense_howell_form(a.dense(), ring.modulus(), context));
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
    const auto m = static_cast<double>(a.rows());
    context.require_memory(8 * m * m, "the multiplier of the Hermite form");
    return compute_hermite(a, full_rank_block(a, context), true, context);
}

}  // namespace smith
