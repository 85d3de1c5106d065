#include "smith/intersection.hpp"

#include "abelian/lattices.hpp"
#include "base/shape.hpp"
#include "plan/routed.hpp"
#include "smith/error.hpp"

namespace smith {

AnyMatrix intersect(MatrixView a, MatrixView b, const Options& options) {
    if (a.cols() != b.cols()) {
        throw InputError("A is " + detail::shape_text(a) + " and B is " + detail::shape_text(b) +
                         ", but the rows of both must have one length");
    }
    detail::Context context(options);
    const bool is_sparse = detail::is_worth_keeping_sparse(a) && detail::is_worth_keeping_sparse(b);
    return detail::stored(detail::compute_intersection(a, b, context), is_sparse, context);
}

}  // namespace smith
