#include "smith/modular.hpp"

#include "core/shape.hpp"
#include "rings/rings.hpp"
#include "smith/error.hpp"

namespace smith {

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
    return detail::compute_transform_modulo(a, detail::checked_modulus(m), wanted, context);
}

Matrix howell_form(const Matrix& a, const Integer& m, Side side, const Options& options) {
    if (side == Side::columns) return detail::transpose(howell_form(a.transposed(), m, Side::rows, options));
    detail::Context context(options);
    return detail::compute_howell_form(a, detail::checked_modulus(m), context);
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
    return detail::compute_kernel_modulo(a, detail::checked_modulus(m), context);
}

std::optional<Matrix> solve_modulo(const Matrix& a, const Matrix& b, const Integer& m, const Options& options) {
    if (a.rows() != b.rows()) {
        throw InputError("A is " + detail::shape_text(a) + " and B is " + detail::shape_text(b) +
                         ", but A X = B needs the same number of rows in both");
    }
    detail::Context context(options);
    return detail::compute_solution_modulo(a, b, detail::checked_modulus(m), context);
}

}  // namespace smith
