#include "smith/solve.hpp"

#include "api/divided.hpp"
#include "lattice/lattice.hpp"
#include "lattice/sparse_lattice.hpp"
#include "plan/dense.hpp"
#include "plan/invariants.hpp"
#include "plan/planner.hpp"
#include "smith/error.hpp"

namespace smith {
namespace {

template <class AnyStorage>
void require_equal_rows(const AnyStorage& a, const Matrix& b) {
    if (a.rows() == b.rows()) return;
    throw InputError("A is " + detail::shape_text(a) + " and B is " + detail::shape_text(b) +
                     ", but A X = B needs the same number of rows in both");
}

}  // namespace

std::optional<RationalMatrix> detail::solve(const Divided& a, const Matrix& b, const Options& options) {
    require_equal_rows(a, b);
    Context context(options);
    if (suits_logged_elimination(a, context)) return compute_sparse_solution(a.nonzeros(context), b, context);
    return dense_solve(a, b, context);
}

std::optional<RationalMatrix> solve(const Matrix& a, const Matrix& b, const Options& options) {
    return detail::solve(a, b, options);
}

IntegerSolution solve_integer(const Matrix& a, const Matrix& b, const Options& options) {
    require_equal_rows(a, b);
    detail::Context context(options);
    if (suits_logged_elimination(a, context)) return compute_sparse_integer_solution(SparseMatrix(a), b, context);
    return detail::compute_integer_solution(a, b, context);
}

Matrix integer_kernel(const Matrix& a, const Options& options) {
    detail::Context context(options);
    if (suits_logged_elimination(a, context))
        return whole_matrix(compute_sparse_kernel(SparseMatrix(a), context), context);
    return detail::compute_integer_kernel(a, context);
}

std::optional<RationalMatrix> sparse_solve(const SparseMatrix& a, const Matrix& b, const Options& options) {
    require_equal_rows(a, b);
    detail::Context context(options);
    return compute_sparse_solution(a, b, context);
}

IntegerSolution sparse_solve_integer(const SparseMatrix& a, const Matrix& b, const Options& options) {
    require_equal_rows(a, b);
    detail::Context context(options);
    return compute_sparse_integer_solution(a, b, context);
}

SparseMatrix sparse_integer_kernel(const SparseMatrix& a, const Options& options) {
    detail::Context context(options);
    return compute_sparse_kernel(a, context);
}

}  // namespace smith
