#include "smith/kernel.hpp"

#include "base/shape.hpp"
#include "drivers/any_ring.hpp"
#include "runtime/storage.hpp"

namespace smith {

BasicKernel<AnyMatrix> integer_kernel(MatrixView matrix, const Ring& ring, Side side, const Options& options) {
    if (side == Side::rows) {
        const AnyMatrix flipped = detail::transposed_copy(matrix);
        BasicKernel<AnyMatrix> kernel = integer_kernel(MatrixView(flipped), ring, Side::columns, options);
        return {detail::transposed_in_place(std::move(kernel.generators)), std::move(kernel.orders)};
    }
    detail::Context context(options);
    return detail::compute_kernel_over(ring, matrix, context);
}

AnyMatrix integer_kernel(MatrixView matrix, Shortening shortening, Side side, const Options& options) {
    if (shortening == Shortening::cheap) return integer_kernel(matrix, Ring::integers(), side, options).generators;
    detail::Context context(options);
    if (side == Side::columns) return detail::transpose(detail::compute_reduced_kernel(matrix, context));
    const AnyMatrix flipped = detail::transposed_copy(matrix);
    return detail::compute_reduced_kernel(MatrixView(flipped), context);
}

}  // namespace smith
