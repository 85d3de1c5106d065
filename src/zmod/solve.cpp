// The three steps of zmod/transform.cpp, with the row operations done on the right side. A content of A must divide
// that too, and leaves a system modulo the quotient.
#include "arith/entries.hpp"
#include "cost/operations.hpp"
#include "zmod/residues.hpp"
#include "zmod/zmod.hpp"

namespace smith::detail {
namespace {

std::optional<Matrix> solve_by_units(Matrix a, Matrix b, Integer m, Context& context) {
    context.poll();
    const Integer g = shared_content(m, a.entries());
    if (shared_content(g, b.entries()) != g) return std::nullopt;
    if (g == m) return Matrix(a.cols(), b.cols());
    if (g != 1) {
        divide_entries(a, g, context);
        divide_entries(b, g, context);
        m = exact_quotient(m, g);
    }
    UnitStep step = eliminate_units(a, m, context);
    if (step.pivots.count == 0) {
        const CoprimeParts parts(a, m);
        std::optional<Matrix> x = solve_by_units(a, b, parts.first, context);
        if (!x) return std::nullopt;
        const std::optional<Matrix> y = solve_by_units(std::move(a), std::move(b), parts.second, context);
        if (!y) return std::nullopt;
        return parts.join(*std::move(x), *y, context);
    }
    a = {};
    const Matrix top = select_rows(b, step.pivot_rows());
    b = subtract_product_modulo(select_rows(b, step.other_rows()), step.lower, top, m, context);
    std::optional<Matrix> rest = solve_by_units(std::move(step.rest), std::move(b), m, context);
    if (!rest) return std::nullopt;
    const Matrix alone =
        subtract_product_modulo(Matrix(top.rows(), top.cols()), step.inverse, times(top, -1), m, context);
    Matrix x(step.pivots.cols.size(), top.cols());
    set_rows(x, step.pivot_cols(), subtract_product_modulo(alone, step.right, *rest, m, context));
    set_rows(x, step.other_cols(), *std::move(rest));
    return x;
}

}  // namespace

std::optional<Matrix> dense_solution_modulo(const Matrix& a, const Matrix& b, const Integer& m, Context& context) {
    const double residues = real(a.entries().size()) + (real(a.rows()) + real(a.cols())) * real(b.cols());
    begin_modular_work(4 * residues, m, "the solution", context);
    const Phase phase(context, "solving");
    std::optional<Matrix> x = solve_by_units(a, b, m, context);
    if (x) reduce_entries(*x, m, context);
    return x;
}

}  // namespace smith::detail
