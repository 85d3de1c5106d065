#include "smith/solve.hpp"

#include "api/divided.hpp"
#include "drivers/long_lines.hpp"
#include "logged/logged.hpp"
#include "plan/routed.hpp"
#include "runtime/storage.hpp"
#include "smith/error.hpp"

namespace smith {
namespace detail {
namespace {

template <class AnyShape>
void require_system(const AnyShape& a, const Matrix& b, Side side) {
    if (side == Side::rows && a.cols() != b.cols()) {
        throw InputError("X A = B needs as many columns in B as in A, which has " + std::to_string(a.cols()) +
                         ", but B has " + std::to_string(b.cols()));
    }
    if (side == Side::columns && a.rows() != b.rows()) {
        throw InputError("A is " + shape_text(a) + " and B is " + shape_text(b) +
                         ", but A X = B needs the same number of rows in both");
    }
}

IntegerSolution solution_within(const Ring& ring, const Input& input, const Matrix& b, Context& context) {
    const Routed a(input, ring, Answer::vectors, context);
    const auto scalars = scalars_of(ring);
    return a.is_sparse() ? logged_solution(a.sparse(), *scalars, b, context) : scalars->solve(a.dense(), b, context);
}

/// For Z, in its fractions.
std::optional<RationalMatrix> solution_over(const Ring& ring, const Input& input, const Matrix& b, Context& context) {
    if (!ring.is_integers()) {
        std::optional<Matrix> x = solution_within(ring, input, b, context).X;
        return x ? std::optional(RationalMatrix{*std::move(x), 1}) : std::nullopt;
    }
    const Routed a(input, Answer::vectors, context);
    return a.is_sparse() ? logged_rational_solution(a.sparse(), b, context) : bordered_solve(a.divided(), b, context);
}

void transpose_numerator(std::optional<RationalMatrix>& x) {
    if (x) x->numerator = transpose(std::move(x->numerator));
}

}  // namespace

std::optional<RationalMatrix> solve(const Divided& a, const Matrix& b, const Options& options) {
    require_system(a, b, Side::columns);
    Context context(options);
    return solution_over(Ring::integers(), a, b, context);
}

}  // namespace detail

std::optional<RationalMatrix> solve(MatrixView a, const Matrix& b, const Ring& ring, Side side,
                                    const Options& options) {
    detail::require_system(a, b, side);
    if (side == Side::rows) {
        auto x = solve(detail::transposed_copy(a), b.transposed(), ring, Side::columns, options);
        detail::transpose_numerator(x);
        return x;
    }
    detail::Context context(options);
    return detail::solution_over(ring, a, b, context);
}

IntegerSolution solve_integer(MatrixView matrix, const Matrix& b, Side side, const Options& options) {
    detail::require_system(matrix, b, side);
    if (side == Side::rows) {
        IntegerSolution solution =
            solve_integer(detail::transposed_copy(matrix), b.transposed(), Side::columns, options);
        if (solution.X) solution.X = detail::transpose(*std::move(solution.X));
        detail::transpose_numerator(solution.obstruction);
        return solution;
    }
    detail::Context context(options);
    return detail::solution_within(Ring::integers(), matrix, b, context);
}

}  // namespace smith
