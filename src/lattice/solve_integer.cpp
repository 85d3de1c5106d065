// With A Q = [A_c D | 0], the system A X = B has an integer solution exactly when A_c Y = B for a Y with D^-1 Y
// integral. Each way to fail gives a row y with y A integral and y B not, and that row is the proof.
#include "arith/entries.hpp"
#include "base/fmpz.hpp"
#include "lattice/kernel_split.hpp"
#include "lattice/lattice.hpp"
#include "lattice/reduction.hpp"
#include "lattice/short_vectors.hpp"
#include "plan/planner.hpp"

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

/// How many vectors of the kernel to reduce, so as to shorten that many in all.
std::size_t reduced_count(const Matrix& a, const KernelSplit& split, std::size_t vectors, Reader reader,
                          Context& context) {
    if (is_worth_reducing(a, context)) return split.nullity();
    if (reader == Reader::library || split.nullity() == 0) return 0;
    const std::size_t bits = bit_length(split.x().denominator);
    const Model model({split.rank(), split.rank(), max_bit_length(a.entries())}, context);
    const Cost rest = split.rank() == 0 ? Cost() : model.solutions(Route::digit_lifting, split.nullity(), bits);
    return choose_reduced_vectors({split.nullity(), vectors, a.cols(), bits}, rest, context);
}

}  // namespace

IntegerSolution compute_integer_solution(const Matrix& a, const RankBlock& block, const Matrix& b, Reader reader,
                                         Context& context) {
    const RationalMatrix y =
        solve_within_memory(submatrix(a, block.rows, block.cols), select_rows(b, block.rows), "the solution", context);
    if (auto obstruction = rational_obstruction(a, b, block, y, context)) return {{}, std::move(obstruction)};
    const KernelSplit split(a, block, context);
    std::optional<Matrix> x = split.preimage(y);
    if (!x) return {{}, integral_obstruction(a, block, split, y, context)};
    if (const std::size_t count = reduced_count(a, split, b.cols(), reader, context); count != 0) {
        Matrix kernel = transpose(split.kernel(count));
        reduce_last_rows(kernel, count, context);
        Matrix rows = transpose(std::move(*x));
        reduce_modulo(rows, kernel, context);
        x = transpose(std::move(rows));
    }
    return {std::move(x), {}};
}

Matrix compute_integer_kernel(const Matrix& a, Reader reader, Context& context) {
    const KernelSplit split(a, full_rank_block(a, context), context);
    const std::size_t count = reduced_count(a, split, split.nullity(), reader, context);
    if (count == 0) return split.kernel(split.nullity());
    Matrix rows = transpose(split.kernel(split.nullity()));
    reduce_last_rows(rows, count, context);
    return transpose(std::move(rows));
}

}  // namespace smith::detail
