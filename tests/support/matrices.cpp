#include "support/matrices.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "base/flint_matrix.hpp"

namespace smith::testing {

using namespace detail;

Matrix random_matrix(Random& random, std::size_t rows, std::size_t cols, std::size_t bits) {
    const Integer half = power(2, bits - 1);
    const Integer range = 2 * half;
    Matrix a(rows, cols);
    for (Integer& entry : a.entries()) entry = random.integer_below(range) - half;
    return a;
}

Matrix random_unimodular(Random& random, std::size_t n) {
    Matrix lower = Matrix::identity(n);
    Matrix upper = lower;
    for (std::size_t i = 0; i < n; ++i) {
        for (std::size_t j = 0; j < i; ++j) {
            lower(i, j) = random.between(-1, 1);
            upper(j, i) = random.between(-1, 1);
        }
    }
    Matrix a = lower * upper;
    for (std::size_t i = 1; i < n; ++i) {
        const std::size_t other = random.below(i + 1);
        if (other != i) std::swap_ranges(a.row(i).begin(), a.row(i).end(), a.row(other).begin());
    }
    return a;
}

Matrix planted_matrix(Random& random, std::size_t rows, std::size_t cols, const std::vector<Integer>& diagonal) {
    Matrix middle(rows, cols);
    for (std::size_t i = 0; i < diagonal.size(); ++i) middle(i, i) = diagonal[i];
    const Matrix left = random_unimodular(random, rows);
    return left * middle * random_unimodular(random, cols);
}

Matrix vandermonde_matrix(std::size_t p) {
    Matrix a(p, p);
    for (std::size_t i = 0; i < p; ++i) {
        for (std::size_t j = 0, entry = 1; j < p; ++j, entry = entry * i % p) a(i, j) = entry;
    }
    return a;
}

std::vector<Integer> random_chain(Random& random, std::size_t n, std::size_t count, std::size_t step) {
    std::vector<Integer> chain(n, 1);
    Integer factor = 2;
    for (std::size_t i = n - count; i < n; ++i) chain[i] = factor *= 1 + random.below(step);
    return chain;
}

std::vector<Integer> oracle_diagonal(const Matrix& a) {
    std::vector<Integer> diagonal(std::min(a.rows(), a.cols()));
    if (diagonal.empty()) return diagonal;
    // Hermite forms of each side in turn reach a diagonal far sooner than fmpz_mat_snf does.
    const auto is_diagonal = [](const Matrix& b) {
        const SparseMatrix nonzero(b);
        return std::all_of(nonzero.entries().begin(), nonzero.entries().end(), [](auto& e) { return e.row == e.col; });
    };
    Matrix work = a;
    while (!is_diagonal(work)) {
        FlintMatrix hermite(work.rows(), work.cols());
        fmpz_mat_hnf(hermite.get(), FlintView(work).get());
        work = hermite.take().transposed();
    }
    for (std::size_t i = 0; i < diagonal.size(); ++i) diagonal[i] = abs(work(i, i));
    for (std::size_t i = 0; i < diagonal.size(); ++i) {
        for (std::size_t j = i + 1; j < diagonal.size(); ++j) {
            diagonal[j] = lcm(std::exchange(diagonal[i], gcd(diagonal[i], diagonal[j])), diagonal[j]);
        }
    }
    return diagonal;
}

Integer oracle_determinant(const Matrix& a) {
    Integer determinant;
    fmpz_mat_det(raw(determinant), FlintView(a).get());
    return determinant;
}

void expect_massager_of(const Matrix& a, const Massager& massager) {
    const auto& [S, M, U, T] = massager;
    const std::size_t n = a.rows();
    const std::size_t k = S.size();
    ASSERT_TRUE(M.rows() == n && M.cols() == k && U.rows() == k && U.cols() == n && T.rows() == k && T.cols() == k);
    EXPECT_EQ(product(S), abs(oracle_determinant(a)));
    const Matrix AM = a * M;
    const Matrix UM = U * M;
    for (std::size_t j = 0; j < k; ++j) {
        const auto is_reduced = [&s = S[j]](const Integer& x) { return x >= 0 && x < s; };
        ASSERT_TRUE(S[j] > 1 && (j == 0 || divides(S[j - 1], S[j]))) << "S is no chain at " << j;
        for (std::size_t i = 0; i < n; ++i) {
            ASSERT_TRUE(divides(S[j], AM(i, j))) << "A M != 0 at " << i << ", " << j;
            ASSERT_TRUE(is_reduced(M(i, j)) && is_reduced(massager.U(j, i))) << "not reduced at " << i << ", " << j;
        }
        for (std::size_t i = 0; i < k; ++i) {
            ASSERT_TRUE(divides(S[j], T(i, j) + UM(i, j))) << "T + U M != 0 at " << i << ", " << j;
            ASSERT_TRUE(i < j ? is_reduced(T(i, j)) : T(i, j) == (i == j ? 1 : 0)) << "T at " << i << ", " << j;
        }
    }
}

}  // namespace smith::testing
