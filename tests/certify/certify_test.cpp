#include <gtest/gtest.h>

#include "base/primes.hpp"
#include "certify/cofactor.hpp"
#include "certify/determinant_bound.hpp"
#include "certify/unimodular.hpp"
#include "massager/dense_evidence.hpp"
#include "support/matrices.hpp"
#include "support/settings.hpp"

namespace smith::detail {

using namespace testing;

TEST(Cofactor, ShowsADivisorThatIsShortByOneFactorOfTwo) {
    Random random(3);
    for (std::uint64_t trial = 0; trial < 4; ++trial) {
        Setting setting(trial);
        constexpr std::size_t n = 100;
        // The second kind is ill conditioned, and its determinant has the first primes that the gap would take.
        std::vector<Integer> diagonal(n, 2);
        diagonal.back() *= Integer(32749) * 16777213;
        const Matrix a = trial < 2 ? vandermonde_matrix(31) : planted_matrix(random, n, n, diagonal);
        const Integer determinant = oracle_determinant(a);
        const auto operand = std::make_shared<Operand>(a, setting.context);
        const auto solver = nonsingular_solver(operand, Route::digit_lifting, 4, setting.context);
        DenseEvidence evidence(*operand, setting.context);
        Cofactor cofactor(*solver, evidence, setting.context);
        const Integer half = abs(determinant) / 2;
        EXPECT_FALSE(cofactor.may_be_unit(half));
        EXPECT_EQ(cofactor.known(half).has_value(), trial < 2);
        cofactor.close_gap(half);
        EXPECT_EQ(cofactor.known(half), 2 * sign(determinant));
        EXPECT_EQ(cofactor.known(2 * half), sign(determinant));
    }
}

TEST(Unimodularity, IsDecidedForEntriesOfAnySize) {
    Random random(4);
    Setting setting;
    const auto passes = [&](const Matrix& a) {
        return passes_unimodularity_test(Operand(a, setting.context), setting.context);
    };
    for (const std::size_t n : {1, 2, 9, 40}) {
        Matrix bidiagonal = Matrix::identity(n);  // its inverse is as long as any can be
        for (std::size_t i = 1; i < n; ++i) bidiagonal(i, i - 1) = power(2, 90) - 1;
        EXPECT_TRUE(passes(bidiagonal));
        EXPECT_TRUE(passes(bidiagonal * random_unimodular(random, n)));
        for (const Integer& last : {Integer(0), Integer(2), Integer(previous_prime(exact_modulus_bound(n)))}) {
            std::vector<Integer> diagonal(n, 1);
            diagonal.back() = last;
            EXPECT_FALSE(passes(planted_matrix(random, n, n, diagonal)));
        }
    }
}

TEST(Unimodularity, RejectsAMassagerThatIsShortOrWrong) {
    Setting setting;
    const Matrix a = vandermonde_matrix(17);
    const Massager whole = massager(a);
    EXPECT_TRUE(is_maximal(a, whole, setting.context));
    Massager changed = whole;
    changed.S.back() /= 2;
    EXPECT_TRUE(massaged_matrix(a, changed, setting.context));
    EXPECT_FALSE(is_maximal(a, changed, setting.context));
    changed = whole;
    changed.M(3, 1) += 1;
    EXPECT_FALSE(massaged_matrix(a, changed, setting.context));
}

}  // namespace smith::detail
