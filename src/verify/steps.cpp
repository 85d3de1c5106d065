#include "verify/steps.hpp"

#include <algorithm>

namespace smith::detail::exact {

Matrix block_of(const Matrix& a, const Indices& rows, const Indices& cols, Steps& steps) {
    Matrix result(rows.size(), cols.size());
    for (std::size_t i = 0; i < rows.size(); ++i) {
        for (std::size_t j = 0; j < cols.size(); ++j) result(i, j) = steps.pace(a(rows[i], cols[j]));
    }
    return result;
}

Matrix columns_between(const Matrix& a, std::size_t begin, std::size_t end, Steps& steps) {
    return block_of(a, index_range(0, a.rows()), index_range(begin, end), steps);
}

Matrix transpose_of(const Matrix& a, Steps& steps) {
    Matrix result(a.cols(), a.rows());
    for (std::size_t i = 0; i < a.rows(); ++i) {
        for (std::size_t j = 0; j < a.cols(); ++j) result(j, i) = steps.pace(a(i, j));
    }
    return result;
}

Matrix with_nonzeros_changed(Matrix a, const EntryChange& change, Steps& steps) {
    for (std::size_t i = 0; i < a.rows(); ++i) {
        for (std::size_t j = 0; j < a.cols(); ++j) {
            if (!is_zero(steps.pace(a(i, j)))) a(i, j) = change(j, a(i, j));
        }
    }
    return a;
}

bool are_equal(const Matrix& a, const Matrix& b, Steps& steps) {
    return a.rows() == b.rows() && a.cols() == b.cols() &&
           std::equal(a.entries().begin(), a.entries().end(), b.entries().begin(),
                      [&](const Integer& x, const Integer& y) { return steps.pace(x) == y; });
}

bool starts_identity(const Matrix& a, Steps& steps) {
    for (std::size_t i = 0; i < a.rows(); ++i) {
        for (std::size_t j = 0; j < a.cols(); ++j) {
            if (steps.pace(a(i, j)) != (i == j ? 1 : 0)) return false;
        }
    }
    return true;
}

std::size_t longest_limbs(const Matrix& a, Steps& steps) {
    std::size_t limbs = 1;
    for (const Integer& x : a.entries()) limbs = std::max<std::size_t>(limbs, fmpz_size(raw(steps.pace(x))));
    return limbs;
}

Integer product_of(std::span<const Integer> factors, Steps& steps) {
    Integer result = 1;
    for (const Integer& factor : factors) steps.pace(result *= factor);
    return result;
}

double product_cost(std::size_t limbs, std::size_t other_limbs) {
    constexpr double call_cost = 10;
    // GMP's fast methods spend at most about this many schoolbook steps on each limb of the longer factor.
    constexpr std::size_t most_steps_per_limb = 400;
    const auto [shorter, longer] = std::minmax(limbs, other_limbs);
    return call_cost + static_cast<double>(longer) * static_cast<double>(std::min(shorter, most_steps_per_limb));
}

}  // namespace smith::detail::exact
