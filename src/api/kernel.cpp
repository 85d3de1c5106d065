#include "smith/kernel.hpp"

#include "lattice/lattice.hpp"
#include "logged/logged.hpp"
#include "logged/modular/modular.hpp"
#include "plan/routed.hpp"
#include "runtime/storage.hpp"
#include "zmod/zmod.hpp"

namespace smith {

BasicKernel<AnyMatrix> integer_kernel(MatrixView matrix, const Ring& ring, Side side, const Options& options) {
    if (side == Side::rows) {
        const AnyMatrix flipped = detail::transposed_copy(matrix);
        BasicKernel<AnyMatrix> kernel = integer_kernel(MatrixView(flipped), ring, Side::columns, options);
        return {detail::transposed_in_place(std::move(kernel.generators)), std::move(kernel.orders)};
    }
    detail::Context context(options);
    const detail::Routed a(matrix, ring, context);
    if (ring.is_integers()) {
        return {a.is_logged() ? a.delivered(compute_sparse_kernel(a.sparse(), context))
                              : a.delivered(compute_integer_kernel(a.dense(), context)),
                {}};
    }
    const auto delivered = [&](auto kernel) {
        return BasicKernel<AnyMatrix>{a.delivered(std::move(kernel.generators)), std::move(kernel.orders)};
    };
    return a.is_logged() ? delivered(logged_kernel_modulo(a.sparse(), ring.modulus(), context))
                         : delivered(dense_kernel_modulo(a.dense(), ring.modulus(), context));
}

}  // namespace smith
