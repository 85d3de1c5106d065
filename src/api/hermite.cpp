#include "smith/hermite.hpp"

#include "lattice/lattice.hpp"
#include "lattice/sparse_lattice.hpp"
#include "plan/dense.hpp"
#include "plan/invariants.hpp"
#include "plan/planner.hpp"
#include "sparse/copies.hpp"

namespace smith {
namespace detail {
namespace {

HermiteTransform hermite_of_side(const Matrix& a, Side side, bool with_transform, const Options& options) {
    if (side == Side::columns) {
        HermiteTransform result = hermite_of_side(a.transposed(), Side::rows, with_transform, options);
        return {transpose(std::move(result.H)), transpose(std::move(result.U))};
    }
    Context context(options);
    if (!with_transform && suits_logged_elimination(a, context))
        return {whole_matrix(compute_sparse_hermite(SparseMatrix(a), context), context), {}};
    const auto m = static_cast<double>(a.rows());
    if (with_transform) context.require_memory(8 * m * m, "the multiplier of the Hermite form");
    return compute_hermite(a, full_rank_block(a, context), with_transform, context);
}

}  // namespace
}  // namespace detail

Matrix hermite_form(const Matrix& a, Side side, const Options& options) {
    return detail::hermite_of_side(a, side, false, options).H;
}

HermiteTransform hermite_transform(const Matrix& a, Side side, const Options& options) {
    return detail::hermite_of_side(a, side, true, options);
}

SparseMatrix sparse_hermite_form(const SparseMatrix& a, Side side, const Options& options) {
    detail::Context context(options);
    return side == Side::rows ? compute_sparse_hermite(a, context)
                              : transposed(compute_sparse_hermite(transposed(a, context), context), context);
}

}  // namespace smith
