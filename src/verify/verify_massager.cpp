// A M = 0 cmod S puts the columns of M S^-1 in the group A^-1 Z^n / Z^n. T + U M = 0 cmod S makes them
// independent, of orders S. So det S divides det A, and they are equal exactly when S is the Smith form.
#include "base/fmpz.hpp"
#include "base/shape.hpp"
#include "verify/exact.hpp"
#include "verify/sparse_steps.hpp"
#include "verify/verdicts.hpp"

namespace smith::detail::exact {
namespace {

std::string place_text(std::size_t i, std::size_t j) {
    return "row " + std::to_string(i + 1) + ", column " + std::to_string(j + 1);
}

std::string congruence_failure(const std::string& name, const Matrix& x, const std::vector<Integer>& s, Steps& steps) {
    for (std::size_t i = 0; i < x.rows(); ++i) {
        for (std::size_t j = 0; j < x.cols(); ++j) {
            if (!divides(s[j], steps.pace(x(i, j)))) return name + " is not 0 cmod S at " + place_text(i, j);
        }
    }
    return {};
}

template <class Storage>
std::string layout_failure(const Storage& a, const Massager& massager, Steps& steps) {
    const std::size_t n = a.rows();
    const std::size_t k = massager.S.size();
    if (a.cols() != n) return "A is " + shape_text(a) + ", but only a square matrix has a massager";
    if (k > n) return "S has " + std::to_string(k) + " entries, but A is " + shape_text(a);
    for (const std::string& failure : {chain_failure(massager.S, steps), shape_failure("M", massager.M, n, k),
                                       shape_failure("U", massager.U, k, n), shape_failure("T", massager.T, k, k)}) {
        if (!failure.empty()) return failure;
    }
    if (k != 0 && is_zero(massager.S.back())) return "S holds a zero";
    for (std::size_t i = 0; i < k; ++i) {
        for (std::size_t j = 0; j <= i; ++j) {
            if (steps.pace(massager.T(i, j)) != (i == j ? 1 : 0))
                return "T is not unit upper triangular at " + place_text(i, j);
        }
    }
    return {};
}

template <class Storage>
std::string massager_failure(const Storage& a, const Massager& massager, Steps& steps) {
    std::string failure = layout_failure(a, massager, steps);
    if (failure.empty()) failure = congruence_failure("A M", times(a, massager.M, steps), massager.S, steps);
    if (!failure.empty()) return failure;
    Matrix sum = times(massager.U, massager.M, steps);
    for (std::size_t i = 0; i < sum.entries().size(); ++i) steps.pace(sum.entries()[i] += massager.T.entries()[i]);
    failure = congruence_failure("T + U M", sum, massager.S, steps);
    if (failure.empty() && !determinant_is(a, product_of(massager.S, steps), steps)) return "det S is not |det A|";
    return failure;
}

}  // namespace

template <class Storage>
Verdict massager_verdict(const Storage& a, const Massager& massager, const Options& options) {
    Context context(options);
    const Phase phase(context, "verify");
    Steps steps(context);
    return {massager_failure(a, massager, steps)};
}

template Verdict massager_verdict(const Matrix&, const Massager&, const Options&);
template Verdict massager_verdict(const SparseMatrix&, const Massager&, const Options&);

}  // namespace smith::detail::exact
