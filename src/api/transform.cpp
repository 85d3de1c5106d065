#include "smith/transform.hpp"

#include "logged/logged.hpp"
#include "plan/routed.hpp"
#include "smith/form.hpp"

namespace smith {

AnyTransform transform(MatrixView matrix, const Ring& ring, Multipliers wanted, const Options& options) {
    if (!wanted.U && !wanted.V && !wanted.Uinv && !wanted.Vinv)
        return {smith_form(matrix, ring, options).diagonal(), {}, {}, {}, {}};
    detail::Context context(options);
    using detail::Answer;
    const bool has_rows = wanted.U || wanted.Uinv;
    const bool has_columns = wanted.V || wanted.Vinv;
    detail::Routed a(matrix, ring,
                     !has_columns ? Answer::row_basis
                     : has_rows   ? Answer::both_bases
                                  : Answer::column_basis,
                     context);
    const auto delivered = [&](auto t) {
        const auto each = [&](auto& x) { return x ? std::optional(a.delivered(*std::move(x))) : std::nullopt; };
        return AnyTransform{std::move(t.S), each(t.U), each(t.V), each(t.Uinv), each(t.Vinv)};
    };
    const auto scalars = detail::scalars_of(ring);
    if (a.is_sparse()) {
        if (auto t = logged_transform(a.sparse(), *scalars, wanted, context)) return delivered(*std::move(t));
        a.make_dense();
    }
    return delivered(scalars->transform(a.dense(), wanted, context));
}

}  // namespace smith
