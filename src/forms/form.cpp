#include "forms/form.hpp"

#include <algorithm>

#include "forms/dense.hpp"
#include "smith/error.hpp"

namespace smith {
namespace detail {

SmithForm compute_smith_form(const Matrix& a, Context& context) { return dense_smith_form(a, context); }
std::size_t compute_rank(const Matrix& a, Context& context) { return full_rank_block(a, context).rows.size(); }
Integer compute_determinant(const Matrix& a, Context& context) { return dense_determinant(a, context); }
bool compute_is_unimodular(const Matrix& a, Context& context) { return dense_is_unimodular(a, context); }

SmithForm compute_smith_form(const SparseMatrix& a, Context& context) { return compute_smith_form(a.dense(), context); }
std::size_t compute_rank(const SparseMatrix& a, Context& context) { return compute_rank(a.dense(), context); }
Integer compute_determinant(const SparseMatrix& a, Context& context) { return compute_determinant(a.dense(), context); }
bool compute_is_unimodular(const SparseMatrix& a, Context& context) {
    return compute_is_unimodular(a.dense(), context);
}

}  // namespace detail

namespace {

template <class AnyStorage>
Integer checked_determinant(const AnyStorage& a, const Options& options) {
    if (a.rows() != a.cols()) throw InputError("a " + detail::shape_text(a) + " matrix has no determinant");
    detail::Context context(options);
    return detail::compute_determinant(a, context);
}

}  // namespace

std::vector<Integer> SmithForm::diagonal() const {
    std::vector<Integer> factors(rank - torsion.size(), 1);
    factors.insert(factors.end(), torsion.begin(), torsion.end());
    factors.resize(std::min(rows, cols));
    return factors;
}

std::string AbelianGroup::to_string() const {
    const auto exponent = [](std::size_t count) { return count == 1 ? "" : "^" + std::to_string(count); };
    std::string text = free_rank == 0 ? "" : "Z" + exponent(free_rank);
    for (auto run = torsion.begin(); run != torsion.end();) {
        const auto end = std::find_if(run, torsion.end(), [&](const Integer& order) { return order != *run; });
        const auto count = static_cast<std::size_t>(end - run);
        if (!text.empty()) text += " + ";
        text += count == 1 ? "Z/" + run->to_string() : "(Z/" + run->to_string() + ")" + exponent(count);
        run = end;
    }
    return text.empty() ? "0" : text;
}

SmithForm smith_form(const Matrix& a, const Options& options) {
    detail::Context context(options);
    return detail::compute_smith_form(a, context);
}

SmithForm smith_form(const SparseMatrix& a, const Options& options) {
    detail::Context context(options);
    return detail::compute_smith_form(a, context);
}

std::size_t rank(const Matrix& a, const Options& options) {
    detail::Context context(options);
    return detail::compute_rank(a, context);
}

std::size_t rank(const SparseMatrix& a, const Options& options) {
    detail::Context context(options);
    return detail::compute_rank(a, context);
}

Integer determinant(const Matrix& a, const Options& options) { return checked_determinant(a, options); }
Integer determinant(const SparseMatrix& a, const Options& options) { return checked_determinant(a, options); }

bool is_unimodular(const Matrix& a, const Options& options) {
    detail::Context context(options);
    return a.rows() == a.cols() && detail::compute_is_unimodular(a, context);
}

bool is_unimodular(const SparseMatrix& a, const Options& options) {
    detail::Context context(options);
    return a.rows() == a.cols() && detail::compute_is_unimodular(a, context);
}

}  // namespace smith
