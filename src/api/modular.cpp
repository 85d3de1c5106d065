#include "smith/modular.hpp"

#include "core/shape.hpp"
#include "plan/invariants.hpp"
#include "plan/modulus.hpp"
#include "rings/rings.hpp"
#include "smith/error.hpp"

namespace smith {
namespace detail {
namespace {

template <class AnyStorage>
bool goes_by_logs(const AnyStorage& a, const Integer& m, const Context& context) {
    return suits_sparse_elimination_modulo(a, checked_modulus(m), context);
}

/// The same transform in the other storage.
template <class Result, class Claim, class Convert>
Result converted_transform(Claim t, const Convert& convert) {
    const auto each = [&](auto& x) { return x ? std::optional(convert(*std::exchange(x, {}))) : std::nullopt; };
    return {std::move(t.S), each(t.U), each(t.V), each(t.Uinv), each(t.Vinv)};
}

template <class AnyStorage>
void require_sides_for(const AnyStorage& a, const Matrix& b) {
    if (a.rows() == b.rows()) return;
    throw InputError("A is " + shape_text(a) + " and B is " + shape_text(b) +
                     ", but A X = B needs the same number of rows in both");
}

}  // namespace
}  // namespace detail

SmithForm smith_form_modulo(const Matrix& a, const Integer& m, const Options& options) {
    detail::Context context(options);
    return detail::compute_form_modulo(a, detail::checked_modulus(m), context);
}

SmithForm smith_form_modulo(const SparseMatrix& a, const Integer& m, const Options& options) {
    detail::Context context(options);
    return detail::compute_form_modulo(a, detail::checked_modulus(m), context);
}

Transform transform_modulo(const Matrix& a, const Integer& m, Multipliers wanted, const Options& options) {
    detail::Context context(options);
    if (!detail::goes_by_logs(a, m, context)) return dense_transform_modulo(a, m, wanted, context);
    return detail::converted_transform<Transform>(logged_transform_modulo(SparseMatrix(a), m, wanted, context),
                                                  [&](const SparseMatrix& x) { return whole_matrix(x, context); });
}

SparseTransform sparse_transform_modulo(const SparseMatrix& a, const Integer& m, Multipliers wanted,
                                        const Options& options) {
    detail::Context context(options);
    if (detail::goes_by_logs(a, m, context)) return logged_transform_modulo(a, m, wanted, context);
    return detail::converted_transform<SparseTransform>(
        dense_transform_modulo(whole_matrix(a, context), m, wanted, context),
        [](const Matrix& x) { return SparseMatrix(x); });
}

Matrix howell_form(const Matrix& a, const Integer& m, Side side, const Options& options) {
    if (side == Side::columns) return detail::transpose(howell_form(a.transposed(), m, Side::rows, options));
    detail::Context context(options);
    if (!detail::goes_by_logs(a, m, context)) return dense_howell_form(a, m, context);
    return whole_matrix(logged_howell_form(SparseMatrix(a), m, context), context);
}

SparseMatrix sparse_howell_form(const SparseMatrix& a, const Integer& m, Side side, const Options& options) {
    if (side == Side::columns) return sparse_howell_form(a.transposed(), m, Side::rows, options).transposed();
    detail::Context context(options);
    if (detail::goes_by_logs(a, m, context)) return logged_howell_form(a, m, context);
    return SparseMatrix(dense_howell_form(whole_matrix(a, context), m, context));
}

HermiteTransform howell_transform(const Matrix& a, const Integer& m, Side side, const Options& options) {
    if (side == Side::rows) {
        HermiteTransform result = howell_transform(a.transposed(), m, Side::columns, options);
        return {detail::transpose(std::move(result.H)), detail::transpose(std::move(result.U))};
    }
    Matrix h = howell_form(a, m, side, options);
    std::optional<Matrix> u = solve_modulo(a, h, m, options);
    if (!u) throw Error("internal error: the Howell form is outside the span");
    return {std::move(h), *std::move(u)};
}

ModularKernel kernel_modulo(const Matrix& a, const Integer& m, const Options& options) {
    detail::Context context(options);
    if (!detail::goes_by_logs(a, m, context)) return dense_kernel_modulo(a, m, context);
    SparseModularKernel kernel = logged_kernel_modulo(SparseMatrix(a), m, context);
    return {whole_matrix(kernel.generators, context), std::move(kernel.orders)};
}

SparseModularKernel sparse_kernel_modulo(const SparseMatrix& a, const Integer& m, const Options& options) {
    detail::Context context(options);
    if (detail::goes_by_logs(a, m, context)) return logged_kernel_modulo(a, m, context);
    ModularKernel kernel = dense_kernel_modulo(whole_matrix(a, context), m, context);
    return {SparseMatrix(kernel.generators), std::move(kernel.orders)};
}

std::optional<Matrix> solve_modulo(const Matrix& a, const Matrix& b, const Integer& m, const Options& options) {
    detail::require_sides_for(a, b);
    detail::Context context(options);
    if (!detail::goes_by_logs(a, m, context)) return dense_solution_modulo(a, b, m, context);
    return logged_solution_modulo(SparseMatrix(a), b, m, context);
}

std::optional<Matrix> sparse_solve_modulo(const SparseMatrix& a, const Matrix& b, const Integer& m,
                                          const Options& options) {
    detail::require_sides_for(a, b);
    detail::Context context(options);
    if (detail::goes_by_logs(a, m, context)) return logged_solution_modulo(a, b, m, context);
    return dense_solution_modulo(whole_matrix(a, context), b, m, context);
}

}  // namespace smith
