#include "smith/solve.hpp"

#include "abelian/sides.hpp"
#include "abelian/span.hpp"
#include "api/divided.hpp"
#include "drivers/any_ring.hpp"
#include "invariants/dense.hpp"
#include "lattice/short_vectors.hpp"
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

/// For Z, in its fractions.
std::optional<RationalMatrix> solution_over(const Ring& ring, const Input& input, const Matrix& b, Context& context) {
    if (!ring.is_integers()) {
        std::optional<Matrix> x = compute_solution_within(ring, input, b, context).X;
        return x ? std::optional(RationalMatrix{*std::move(x), 1}) : std::nullopt;
    }
    const Routed a(input, Answer::vectors, context);
    return a.is_sparse() ? logged_rational_solution(a.sparse(), b, context) : dense_solve(a.divided(), b, context);
}

void require_moduli(std::span<const Integer> moduli, std::size_t equations) {
    if (moduli.size() != equations) {
        throw InputError("there are " + std::to_string(moduli.size()) + " moduli for " + std::to_string(equations) +
                         " equations; each needs one, which is 0 if it is exact");
    }
    const auto negative = std::ranges::find_if(moduli, [](const Integer& m) { return m < 0; });
    if (negative != moduli.end())
        throw InputError("the modulus of equation " + std::to_string(negative - moduli.begin() + 1) + " is negative");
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
    return detail::compute_solution_within(Ring::integers(), matrix, b, context);
}

IntegerSolution solve_integer(MatrixView a, const Matrix& b, Shortening shortening, Side side, const Options& options) {
    IntegerSolution solution = solve_integer(a, b, side, options);
    if (!solution.X || shortening == Shortening::cheap) return solution;
    const auto as_rows = [&](Matrix x) { return side == Side::rows ? std::move(x) : detail::transpose(std::move(x)); };
    const Matrix kernel = as_rows(std::get<Matrix>(integer_kernel(a, shortening, side, options)));
    Matrix rows = as_rows(*std::move(solution.X));
    detail::Context context(options);
    detail::reduce_modulo(rows, kernel, context);
    return {as_rows(std::move(rows)), {}};
}

Solutions solve_each(MatrixView a, const Matrix& b, std::span<const Integer> moduli, Side side,
                     const Options& options) {
    using namespace detail;
    require_system(a, b, side);
    const bool by_rows = side == Side::rows;
    if (!moduli.empty()) require_moduli(moduli, by_rows ? a.cols() : a.rows());
    Context context(options);
    const Phase phase(context, "solving");
    const auto vectors_of = by_rows ? unpacked_rows : unpacked_columns;
    const Vectors sides = vectors_of(b, context);
    Expressions found;
    if (moduli.empty()) {
        found = by_rows ? solve_sides(any_transposed(a, context), sides, Ring::integers(), context)
                        : solve_sides(a, sides, Ring::integers(), context);
    } else {
        const Orders orders(moduli.begin(), moduli.end());
        Vectors elements = vectors_of(a, context);
        const Orders periods = orders_of_elements(elements, orders, context);
        found = Span(orders, std::move(elements), {}, context).express(sides);
        for (Vector& solution : found.weights) {
            for (Term& term : solution) {
                if (!is_zero(periods[term.col])) reduce(term.value, periods[term.col]);
            }
        }
    }
    Solutions solutions = solutions_in_rows(std::move(found), by_rows ? a.rows() : a.cols(), context);
    if (!by_rows) solutions.X = transpose(std::move(solutions.X));
    return solutions;
}

}  // namespace smith
