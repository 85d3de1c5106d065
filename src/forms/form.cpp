#include "smith/form.hpp"

#include <algorithm>

#include "forms/dense.hpp"
#include "smith/error.hpp"

namespace smith {

std::vector<Integer> SmithForm::diagonal() const {
    std::vector<Integer> factors(rank - torsion.size(), 1);
    factors.insert(factors.end(), torsion.begin(), torsion.end());
    factors.resize(std::min(rows, cols));
    return factors;
}

SmithForm smith_form(const Matrix& a, const Options& options) {
    detail::Context context(options);
    return detail::dense_smith_form(a, context);
}

std::size_t rank(const Matrix& a, const Options& options) {
    detail::Context context(options);
    return detail::full_rank_block(a, context).rows.size();
}

Integer determinant(const Matrix& a, const Options& options) {
    if (a.rows() != a.cols()) throw InputError("a " + detail::shape_text(a) + " matrix has no determinant");
    detail::Context context(options);
    return detail::dense_determinant(a, context);
}

bool is_unimodular(const Matrix& a, const Options& options) {
    detail::Context context(options);
    return a.rows() == a.cols() && detail::dense_is_unimodular(a, context);
}

SmithForm smith_form(const SparseMatrix& a, const Options& options) { return smith_form(a.dense(), options); }
std::size_t rank(const SparseMatrix& a, const Options& options) { return rank(a.dense(), options); }
Integer determinant(const SparseMatrix& a, const Options& options) { return determinant(a.dense(), options); }
bool is_unimodular(const SparseMatrix& a, const Options& options) { return is_unimodular(a.dense(), options); }

}  // namespace smith
