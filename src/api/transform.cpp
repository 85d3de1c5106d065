#include "smith/transform.hpp"

#include "lattice/lattice.hpp"
#include "logged/logged.hpp"
#include "logged/modular/modular.hpp"
#include "plan/routed.hpp"
#include "smith/form.hpp"
#include "zmod/zmod.hpp"

namespace smith {

AnyTransform transform(MatrixView matrix, const Ring& ring, Multipliers wanted, const Options& options) {
    if (!wanted.U && !wanted.V && !wanted.Uinv && !wanted.Vinv)
        return {smith_form(matrix, ring, options).diagonal(), {}, {}, {}, {}};
    detail::Context context(options);
    const detail::Routed a(matrix, ring, context);
    const auto delivered = [&](auto t) {
        const auto each = [&](auto& x) { return x ? std::optional(a.delivered(*std::move(x))) : std::nullopt; };
        return AnyTransform{std::move(t.S), each(t.U), each(t.V), each(t.Uinv), each(t.Vinv)};
    };
    if (ring.is_integers()) {
        return a.is_logged() ? delivered(compute_sparse_transform(a.sparse(), wanted, context))
                             : delivered(compute_transform(a.dense(), wanted, context));
    }
    return a.is_logged() ? delivered(logged_transform_modulo(a.sparse(), ring.modulus(), wanted, context))
                         : delivered(dense_transform_modulo(a.dense(), ring.modulus(), wanted, context));
}

}  // namespace smith
