#include "drivers/any_ring.hpp"

#include "drivers/invariants.hpp"
#include "lattice/short_vectors.hpp"
#include "logged/logged.hpp"
#include "plan/routed.hpp"
#include "runtime/storage.hpp"

namespace smith::detail {

AnyTransform compute_transform_over(const Ring& ring, const Input& input, Multipliers wanted, Context& context) {
    const bool has_rows = wanted.U || wanted.Uinv;
    const bool has_columns = wanted.V || wanted.Vinv;
    Routed a(input, ring,
             !has_columns ? Answer::row_basis
             : has_rows   ? Answer::both_bases
                          : Answer::column_basis,
             context);
    const auto delivered = [&](auto t) {
        const auto each = [&](auto& x) { return x ? std::optional(a.delivered(*std::move(x))) : std::nullopt; };
        return AnyTransform{std::move(t.S), each(t.U), each(t.V), each(t.Uinv), each(t.Vinv)};
    };
    const auto scalars = scalars_of(ring);
    if (a.is_sparse()) {
        if (auto t = logged_transform(a.sparse(), *scalars, wanted, context)) return delivered(*std::move(t));
        a.make_dense();
    }
    return delivered(scalars->transform(a.dense(), wanted, context));
}

BasicKernel<AnyMatrix> compute_kernel_over(const Ring& ring, const Input& input, Context& context) {
    const Routed a(input, ring, Answer::column_basis, context);
    const auto scalars = scalars_of(ring);
    const auto delivered = [&](auto kernel) {
        return BasicKernel<AnyMatrix>{a.delivered(std::move(kernel.generators)), std::move(kernel.orders)};
    };
    // The rank of such a matrix costs far less than its logs.
    if (a.is_sparse() && ring.is_integers() && input.rows() >= input.cols() && lacks_units(a.sparse(), context) &&
        compute_rank(a.sparse(), context) == input.cols())
        return delivered(BasicKernel<Matrix>{Matrix(input.cols(), 0), {}});
    return a.is_sparse() ? delivered(logged_kernel(a.sparse(), *scalars, context))
                         : delivered(scalars->kernel(a.dense(), context));
}

Matrix compute_reduced_kernel(const Input& input, Context& context) {
    AnyMatrix kernel = compute_kernel_over(Ring::integers(), input, context).generators;
    Matrix rows = transpose(std::get<Matrix>(stored(std::move(kernel), false, context)));
    reduce_last_rows(rows, rows.rows(), context);
    return rows;
}

AnyMatrix compute_normal_form_over(const Ring& ring, const Input& input, Context& context) {
    const Routed a(input, ring, Answer::vectors, context);
    const auto scalars = scalars_of(ring);
    return a.is_sparse() ? a.delivered(logged_normal_form(a.sparse(), *scalars, context))
                         : a.delivered(scalars->normal_form(a.dense(), context));
}

IntegerSolution compute_solution_within(const Ring& ring, const Input& input, const Matrix& b, Context& context) {
    const Routed a(input, ring, Answer::vectors, context);
    const auto scalars = scalars_of(ring);
    return a.is_sparse() ? logged_solution(a.sparse(), *scalars, b, context) : scalars->solve(a.dense(), b, context);
}

}  // namespace smith::detail
