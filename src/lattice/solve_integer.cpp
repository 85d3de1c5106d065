// With A Q = [A_c D | 0], the system A X = B has an integer solution exactly when A_c Y = B for a Y with D^-1 Y
// integral. Each way to fail gives a row y with y A integral and y B not, and that row is the proof.
#include "arith/entries.hpp"
#include "base/fmpz.hpp"
#include "lattice/kernel_split.hpp"
#include "lattice/lattice.hpp"
#include "lattice/reduction.hpp"

namespace smith::detail {
namespace {

/// The row y that is zero outside the block's rows and has y A_c = w.
RationalMatrix row_with_image(const Matrix& a, const RankBlock& block, Matrix w, Context& context) {
    RationalMatrix part = solve_within_memory(transpose(submatrix(a, block.rows, block.cols)), transpose(std::move(w)),
                                              "the proof", context);
    RationalMatrix y{Matrix(1, a.rows()), std::move(part.denominator)};
    set_columns(y.numerator, block.rows, transpose(std::move(part.numerator)));
    return y;
}

/// If A_c Y differs from B at (i, j), a multiple of the relation between row i and the block's rows has y A = 0
/// and a fraction at entry j of y B.
std::optional<RationalMatrix> rational_obstruction(const Matrix& a, const Matrix& b, const RankBlock& block,
                                                   const RationalMatrix& solution, Context& context) {
    const Indices others = other_indices(block.rows, a.rows());
    const Matrix images = multiply_by_sparse(submatrix(a, others, block.cols), solution.numerator, context);
    for (std::size_t i = 0; i < others.size(); ++i) {
        for (std::size_t j = 0; j < b.cols(); ++j) {
            if (images(i, j) == b(others[i], j) * solution.denominator) continue;
            RationalMatrix y = row_with_image(a, block, submatrix(a, Indices{others[i]}, block.cols), context);
            y.numerator(0, others[i]) = -y.denominator;
            const Integer value = (y.numerator * select_columns(b, {j}))(0, 0);
            y.denominator = 2;
            while (divides(y.denominator, value)) y.denominator += 1;
            return y;
        }
    }
    return std::nullopt;
}

/// Row i of (A_c D)^-1, for a row i of D^-1 Y that is not integral.
RationalMatrix integral_obstruction(const Matrix& a, const RankBlock& block, const KernelSplit& split,
                                    const RationalMatrix& solution, Context& context) {
    const Matrix coordinates = split.d_inverse_times(solution.numerator);
    std::size_t index = 0;
    while (divides(solution.denominator, coordinates.entries()[index])) ++index;
    const Matrix d_inverse = split.d_inverse_times(Matrix::identity(split.rank()));
    return row_with_image(a, block, select_rows(d_inverse, {index / coordinates.cols()}), context);
}

Matrix reduced_kernel_rows(const KernelSplit& split) {
    Matrix rows = transpose(split.kernel());
    reduce_basis(rows);
    return rows;
}

}  // namespace

IntegerSolution compute_integer_solution(const Matrix& a, const RankBlock& block, const Matrix& b, Context& context) {
    const RationalMatrix y =
        solve_within_memory(submatrix(a, block.rows, block.cols), select_rows(b, block.rows), "the solution", context);
    if (auto obstruction = rational_obstruction(a, b, block, y, context)) return {{}, std::move(obstruction)};
    const KernelSplit split(a, block, context);
    std::optional<Matrix> x = split.preimage(y);
    if (!x) return {{}, integral_obstruction(a, block, split, y, context)};
    if (is_worth_reducing(a, context)) {
        Matrix rows = transpose(std::move(*x));
        reduce_modulo(rows, reduced_kernel_rows(split));
        x = transpose(std::move(rows));
    }
    return {std::move(x), {}};
}

Matrix compute_integer_kernel(const Matrix& a, Context& context) {
    const KernelSplit split(a, full_rank_block(a, context), context);
    return is_worth_reducing(a, context) ? transpose(reduced_kernel_rows(split)) : split.kernel();
}

}  // namespace smith::detail
