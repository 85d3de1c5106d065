// The bounds from floating point, against exact determinants and inverses.
#include <gtest/gtest.h>

#include <array>

#include "certify/conditioning.hpp"
#include "certify/fixed_rows.hpp"
#include "certify/short_pass.hpp"
#include "direct/bareiss.hpp"
#include "support/matrices.hpp"
#include "support/ranks.hpp"
#include "support/settings.hpp"

namespace smith::detail {

using namespace testing;

namespace {

/// Conditioning stops on an estimate, at a gap that the 14-bit prime of the solver closes.
constexpr int gap_of_one_prime = 1 << 12;

/// Matrices on which rounding does its worst.
Matrix hostile_matrix(Random& random, std::size_t n, std::size_t kind) {
    const std::size_t bits = std::array{4, 15, 30, 54, 70, 1200}[random.below(6)];
    Matrix a = random_matrix(random, n, n, bits);
    for (std::size_t i = 0; i < n; ++i) {
        const Integer scale = power(2, random.below(2500));
        for (std::size_t j = 0; j < n; ++j) {
            if (kind == 0 && i != 0) a(i, j) = a(0, j) + random.between(-1, 1);               // nearly rank one
            if (kind == 1 && i == n - 1) a(i, j) = a(0, j) - a(n / 2, j) + (j == 0 ? 1 : 0);  // one tiny singular value
            if (kind == 2) a(i, j) *= scale;
            if (kind == 3) a(j, i) *= scale;
            if (kind == 4) a(i, j) *= power(2, random.below(1500));
            if (kind == 5) a(i, j) = i == j ? power(2, bits) - 1 : 0;  // Hadamard's bound is attained
        }
    }
    return kind == 6 ? random_unimodular(random, n) : a;
}

/// P diag(2^e_i) Q + E for random P and Q, with a few, many or evenly falling small singular values.
Matrix nearly_singular_matrix(Random& random, std::size_t n, std::size_t span) {
    const std::size_t kind = random.below(3);
    Matrix left = random_matrix(random, n, n, 1 + random.below(40));
    for (std::size_t j = 0; j < n; ++j) {
        const Integer scale = power(2, kind == 0 ? span * j / n : (kind == 1) == (j < 2) ? 0 : span);
        for (std::size_t i = 0; i < n; ++i) left(i, j) *= scale;
    }
    Matrix a = left * random_matrix(random, n, n, 1 + random.below(9));
    for (Integer& entry : a.entries()) entry += random.between(-1, 1);
    return a;
}

/// No entry of the inverse passes its 2-norm.
void expect_true_bound(const Matrix& a, const Integer& size, const DeterminantBound& bound, Context& context) {
    ASSERT_GE(bound.value, size);
    if (size == 0 || a.rows() > 8) return;
    const RationalMatrix inverse = fraction_free_solve(a, Matrix::identity(a.rows()), context).value();
    const Integer left = size * power(2, static_cast<std::size_t>(std::max<slong>(0, -bound.inverse_bits)));
    const Integer right =
        inverse.denominator * bound.value * power(2, static_cast<std::size_t>(std::max<slong>(0, bound.inverse_bits)));
    for (const Integer& entry : inverse.numerator.entries()) ASSERT_LE(abs(entry) * left, right);
}

}  // namespace

TEST(DeterminantBound, HoldsOnThousandsOfHostileMatricesByEachRoute) {
    Random random(1);
    std::size_t restarts = 0;
    std::size_t loose = 0;
    for (std::uint64_t trial = 0; trial < 2100; ++trial) {
        Setting setting(trial);
        // With too few bits it has to start again, and with too little patience it stops half way.
        setting.context.tuning.conditioning_precision = trial % 3 == 0 ? 0 : 3;
        setting.context.tuning.conditioning_patience = trial % 5 == 0 ? 0.3 : 1e6;
        const Matrix a = trial % 4 == 1 ? hostile_matrix(random, 1 + random.below(trial % 7 == 6 ? 90 : 8), trial % 7)
                                        : nearly_singular_matrix(random, 1 + random.below(9), random.below(400));
        SCOPED_TRACE(trial);
        const Integer size = abs(oracle_determinant(a));
        const Operand operand(a, setting.context);
        const DeterminantBound first = determinant_bound(operand, setting.context);
        expect_true_bound(a, size, first, setting.context);
        if (size == 0) continue;
        // It must not lean on the hint, even if that is far too small.
        const DeterminantBound last = conditioned_bound(operand, first, trial % 11 == 0 ? 1 : size, setting.context);
        expect_true_bound(a, size, last, setting.context);
        if (trial % 5 != 0) {
            ASSERT_LE(last.value, gap_of_one_prime * size);
        }
        restarts += setting.count(Event::conditioning_restarted);
        loose += first.value > gap_of_one_prime * size ? 1 : 0;
    }
    EXPECT_GT(restarts, 100U);
    EXPECT_GT(loose, 1000U);
}

TEST(DeterminantBound, IsTightAfterConditioningAcrossSeveralBands) {
    Random random(6);
    for (std::uint64_t trial = 0; trial < 2; ++trial) {
        Setting setting(trial);
        constexpr std::size_t n = 210;
        const std::vector<Integer> chain = random_chain(random, n, 30, 40);
        const Operand a(planted_matrix(random, n, n, chain), setting.context);
        const Integer size = product(chain);
        const DeterminantBound first = determinant_bound(a, setting.context);
        const Integer last = conditioned_bound(a, first, size, setting.context).value;
        EXPECT_TRUE(size <= last && last <= gap_of_one_prime * size && gap_of_one_prime * size < first.value);
    }
}

TEST(DeterminantBound, HoldsAtTheEdgeOfSymmetryAndDominance) {
    Random random(8);
    for (std::uint64_t trial = 0; trial < 900; ++trial) {
        Setting setting(2 * trial);
        // A Laplacian with signs, whose diagonal is just enough, or one entry more or less.
        const std::size_t n = trial < 6 ? 230 : 1 + random.below(8);
        const std::int64_t largest = trial % 2 == 0 ? 1 : 32000 / static_cast<std::int64_t>(n);
        Matrix a(n, n);
        for (std::size_t k = 0; k < n * n; ++k) {
            const std::size_t i = k / n, j = k % n;
            if (j >= i) continue;
            a(i, j) = a(j, i) = random.between(-largest, trial % 5 == 0 ? largest : 0);
            for (const std::size_t line : {i, j}) a(line, line) += abs(a(i, j));
        }
        a(random.below(n), random.below(n) * (trial % 7 == 6 ? 1 : 0)) += trial % 7 == 6 ? 1 : 0;
        a(n - 1, n - 1) += trial % 3 == 0 ? -1 : trial % 3 - 1;
        SCOPED_TRACE(trial);
        const Integer size = abs(oracle_determinant(a));
        const DeterminantBound bound = determinant_bound(Operand(a, setting.context), setting.context);
        expect_true_bound(a, size, bound, setting.context);
        EXPECT_TRUE(trial % 3 != 2 || trial % 7 == 6 || !has_fast_shorts(setting.context) ||
                    bound.value < 2 * size + 1);
    }
}

TEST(DeterminantBound, HoldsAfterAPassOfShortsAtAnyCondition) {
    Random random(7);
    for (std::uint64_t trial = 0; trial < 600; ++trial) {
        Setting setting(2 * trial);
        if (!has_fast_shorts(setting.context)) GTEST_SKIP();
        // Entries at the limit of a short, and singular values from 1 down to 2^-100 and 0.
        const std::size_t n = 1 + random.below(8);
        Matrix a = random_matrix(random, n, n, trial % 2 == 0 ? 15 : 2);
        for (std::size_t k = 0; k < n * n && trial % 3 != 0; ++k) {
            const std::size_t i = k / n, j = k % n;
            if (trial % 3 == 1) a(i, j) = i == j ? 1 : j == i + 1 ? 32767 - trial : 0;
            if (trial % 3 == 2) a(i, j) = 32766 + random.between(-1, 1);
        }
        SCOPED_TRACE(trial);
        const auto bound = bound_after_short_pass(Operand(a, setting.context), 1e9, 1e9, setting.context);
        expect_true_bound(a, abs(oracle_determinant(a)), bound.value(), setting.context);
    }
}

TEST(DeterminantBound, IsTightAfterAPassOfShortsOnAnyRanks) {
    // Each block has the determinant 1, and a singular value of 2^-24 of its rows.
    constexpr std::size_t n = 800;
    Matrix a(n, n);
    for (std::size_t k = 0; k < n; ++k) {
        const std::size_t first = k / 2 * 2;
        for (const std::size_t j : {first, first + 1}) a(k * 331 % n, j) = 4000 + k + j - first;
    }
    const auto bound_on = [&](Ranks* ranks) {
        Setting setting(2);
        setting.options.ranks = ranks;
        setting.context.forced_kernels = has_fast_shorts(Setting().context) ? nullptr : &wide_kernels;
        const Operand operand(Divided(a).dealt(setting.context), setting.context);
        const DeterminantBound first = determinant_bound(operand, setting.context);
        EXPECT_GT(bit_length(first.value), n);
        return bound_after_short_pass(operand, 0, real(bit_length(first.value)), setting.context).value().value;
    };
    const Integer alone = bound_on(nullptr);
    EXPECT_TRUE(1 <= alone && alone <= gap_of_one_prime);
    on_ranks(2, [&](Transport& transport) {
        Ranks ranks(transport);
        ranks.run([&] { EXPECT_EQ(bound_on(&ranks), alone); });
    });
}

TEST(DeterminantBound, CoversTheDigitsThatWereDropped) {
    // The rows agree in all the bits that are kept, and then the step cancels those.
    Setting setting;
    const Integer big = power(2, 400);
    const Matrix a{{big + 1, big}, {big + power(2, 330), big + power(2, 290)}};
    const Operand operand(a, setting.context);
    FixedRows rows(operand, 60, setting.context);
    Grid<double> step(1, 2);
    step(0, 0) = -1;
    step(0, 1) = 1;
    rows.transform(step.view());
    EXPECT_GT(rows.error_bits(), -20);
    expect_true_bound(a, abs(oracle_determinant(a)), rows.bound(), setting.context);
}

TEST(DeterminantBound, IsTightOnWellConditionedInputAtAnyScale) {
    Random random(2);
    for (std::uint64_t trial = 0; trial < 6; ++trial) {
        Setting setting(trial);
        const std::size_t n = trial < 2 ? 200 : 20;
        Matrix a = random_matrix(random, n, n, trial < 2 ? 3 : 80);
        for (std::size_t j = 0; trial >= 4 && j < n; ++j) {
            a(3, j) *= power(2, 1100);
            a(j, 5) *= power(2, 1300);
        }
        const Integer determinant = abs(oracle_determinant(a));
        const Integer bound = determinant_bound(Operand(a, setting.context), setting.context).value;
        EXPECT_TRUE(determinant <= bound && 1000 * bound < 1001 * determinant) << trial;
    }
}

TEST(DeterminantBound, IsHadamardsWhenCholeskyBreaksDown) {
    Setting setting;
    Grid<double> h(3, 3);
    h(0, 0) = 25;
    h(1, 1) = 169;
    h(2, 2) = 49;
    h(0, 1) = 1000;
    EXPECT_EQ(bound_from_gram(std::move(h), Division(3), 0, 4, setting.context).value, 5 * 13 * 7 * 16);
}

}  // namespace smith::detail
