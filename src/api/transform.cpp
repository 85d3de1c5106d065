#include "smith/transform.hpp"

#include "drivers/any_ring.hpp"
#include "smith/form.hpp"

namespace smith {

AnyTransform transform(MatrixView matrix, const Ring& ring, Multipliers wanted, const Options& options) {
    if (!wanted.U && !wanted.V && !wanted.Uinv && !wanted.Vinv)
        return {smith_form(matrix, ring, options).diagonal(), {}, {}, {}, {}};
    detail::Context context(options);
    return detail::compute_transform_over(ring, matrix, wanted, context);
}

}  // namespace smith
