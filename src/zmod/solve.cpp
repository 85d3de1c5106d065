// The steps of arith/descent_modulo.hpp, with the row operations done on the right side. A content of A must divide
// that too.
#include "arith/entries.hpp"
#include "cost/operations.hpp"
#include "zmod/residues.hpp"
#include "zmod/zmod.hpp"

namespace smith::detail {
namespace {

struct RightSide {
    Matrix b;

    [[nodiscard]] std::optional<Matrix> of_zero(const IntegerResidues& a) const {
        if (shared_content(a.target, b.entries()) != a.target) return std::nullopt;
        return Matrix(a.entries.cols(), b.cols());
    }

    [[nodiscard]] std::optional<Matrix> after_content(IntegerResidues a, const Integer& g) const {
        if (shared_content(g, b.entries()) != g) return std::nullopt;
        RightSide divided = *this;
        divide_entries(divided.b, g, a.context);
        a.multiple = a.target;
        return descend_modulo(std::move(a), divided);
    }

    [[nodiscard]] std::optional<Matrix> after_units(IntegerResidues a, UnitStep step) const {
        const Integer m = a.target;
        Context& context = a.context;
        a.entries = std::move(step.rest);
        const Matrix top = select_rows(b, step.pivot_rows());
        std::optional<Matrix> rest = descend_modulo(
            std::move(a),
            RightSide{subtract_product_modulo(select_rows(b, step.other_rows()), step.lower, top, m, context)});
        if (!rest) return std::nullopt;
        const Matrix alone = product_modulo(step.inverse, top, m, context);
        Matrix x(step.pivots.cols.size(), top.cols());
        set_rows(x, step.pivot_cols(), subtract_product_modulo(alone, step.right, *rest, m, context));
        set_rows(x, step.other_cols(), *std::move(rest));
        return x;
    }

    [[nodiscard]] std::optional<Matrix> by_parts(const IntegerResidues& a, const Integer& first) const {
        const Integer second = exact_quotient(a.multiple, first);
        std::optional<Matrix> x = descend_modulo(a.at_part(first), *this);
        const std::optional<Matrix> y = x ? descend_modulo(a.at_part(second), *this) : std::nullopt;
        if (!x || !y) return std::nullopt;
        return join_residues(*std::move(x), first, *y, second, a.context);
    }
};

}  // namespace

std::optional<Matrix> dense_solution_modulo(const Matrix& a, const Matrix& b, const Integer& m, Context& context) {
    const double residues = real(a.entries().size()) + (real(a.rows()) + real(a.cols())) * real(b.cols());
    begin_modular_work(4 * residues, m, "the solution", context);
    const Phase phase(context, "solving");
    std::optional<Matrix> x = descend_modulo(IntegerResidues{a, m, m, context}, RightSide{b});
    if (x) reduce_entries(*x, m, context);
    return x;
}

}  // namespace smith::detail
