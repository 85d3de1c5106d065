#include "invariants/dense.hpp"

#include <gtest/gtest.h>

#include <map>

#include "certify/pairing.hpp"
#include "invariants/nonsingular.hpp"
#include "invariants/rank.hpp"
#include "smith/error.hpp"
#include "support/matrices.hpp"
#include "support/settings.hpp"

namespace smith::detail {

using namespace testing;

TEST(Dense, FindsPlantedFormsOfAnyShapeAndRankByEachRoute) {
    Random random(1);
    std::map<Route, std::size_t> taken;
    for (std::uint64_t trial = 0; trial < 150; ++trial) {
        Setting setting(trial);
        setting.forbid_direct_routes();
        const Route forced =
            std::array{Route::border_denominators, Route::whole_elimination, Route::compression}[trial % 3];
        setting.force(forced);
        setting.force(trial % 2 == 0 ? Route::pairing : Route::border_solutions);
        if (trial % 11 == 0) setting.force(Route::residue_lifting);
        if (trial % 7 < 3) setting.context.tuning.thin_border = 0;
        if (trial % 3 == 0) setting.context.tuning.border_band = 3;
        if (trial % 25 == 0) setting.options.method = Method::bls;
        const std::size_t rows = random.below(28), cols = random.below(28);
        const std::size_t rank = std::min(rows, cols) - (trial % 4 == 0 ? 0 : random.below(std::min(rows, cols) + 1));
        std::vector<Integer> diagonal = random_chain(random, rank, random.below(rank + 1), 4);
        if (rank != 0 && trial % 5 == 0) diagonal.back() *= (power(2, 127) - 1) * 16381;
        const Matrix a = planted_matrix(random, rows, cols, diagonal);
        diagonal.resize(std::min(rows, cols));
        ASSERT_EQ(dense_smith_form(a, setting.context).diagonal(), diagonal) << trial;
        const RankBlock block = full_rank_block(a, setting.context);
        ASSERT_EQ(block.rank(), rank);
        ASSERT_NE(oracle_determinant(submatrix(a, block.rows, block.cols)), 0);
        if (rows == cols) {
            ASSERT_EQ(dense_determinant(a, setting.context), oracle_determinant(a));
        }
        taken[forced] += setting.count(forced);
    }
    for (const auto& [route, count] : taken) EXPECT_GT(count, 0U);
}

TEST(Dense, AgreesWithFlintWhereTheFirstBlockMisleads) {
    Random random(2);
    for (std::uint64_t trial = 0; trial < 12; ++trial) {
        Setting setting(trial);
        // [B^2, B] has the torsion of B, and its first block shares every prime with it.
        const Matrix b = random_matrix(random, 26, 26, 5);
        const Matrix square = b * b;
        Matrix a(26, 52);
        for (std::size_t i = 0; i < a.entries().size(); ++i)
            a.entries()[i] = (i % 52 < 26 ? square : b)(i / 52, i % 26);
        if (trial % 3 == 0) a = random_matrix(random, 40, 26, 3) * a;
        if (trial % 4 >= 2) a = a.transposed();
        ASSERT_EQ(dense_smith_form(a, setting.context).diagonal(), oracle_diagonal(a)) << trial;
    }
}

TEST(Dense, TakesAFewLongRowsOrColumnsAndACommonFactor) {
    Random random(5);
    for (std::uint64_t trial = 0; trial < 8; ++trial) {
        Setting setting(trial);
        Matrix a = random_matrix(random, 23, 23, 13 + trial / 2);
        for (std::size_t i = 0; i < a.rows(); ++i) a(i, 4) = a(i, 9 + i % 2) - random.integer_below(power(2, 200));
        if (trial % 4 >= 2) a = a.transposed();
        for (Integer& entry : a.entries()) entry *= trial >= 6 ? 12 : 1;
        EXPECT_EQ(dense_smith_form(a, setting.context).diagonal(), oracle_diagonal(a));
        EXPECT_EQ(dense_determinant(a, setting.context), oracle_determinant(a));
    }
}

TEST(Dense, SolvesAnyShapeOrSaysThatThereIsNoSolution) {
    Random random(3);
    for (std::uint64_t trial = 0; trial < 60; ++trial) {
        Setting setting(trial);
        const std::size_t rows = random.below(25), cols = random.below(25), inner = random.below(25);
        const Matrix left = random_matrix(random, rows, inner, 5);
        const Matrix a = left * random_matrix(random, inner, cols, 5);
        const Matrix b = trial % 3 == 0 ? random_matrix(random, rows, 2, 70)
                                        : left * random_matrix(random, inner, random.below(12), 9);
        Matrix both(rows, cols + b.cols());
        for (std::size_t i = 0; i < rows; ++i) {
            std::copy(b.row(i).begin(), b.row(i).end(),
                      std::copy(a.row(i).begin(), a.row(i).end(), both.row(i).begin()));
        }
        const auto rank_of = [](const Matrix& m) {
            const std::vector<Integer> diagonal = oracle_diagonal(m);
            return std::count_if(diagonal.begin(), diagonal.end(), [](const Integer& x) { return x != 0; });
        };
        const std::optional<RationalMatrix> x = dense_solve(a, b, setting.context);
        ASSERT_EQ(x.has_value(), rank_of(a) == rank_of(both)) << trial;
        if (!x) continue;
        Matrix expected = b;
        for (Integer& entry : expected.entries()) entry *= x->denominator;
        ASSERT_EQ(a * x->numerator, expected) << trial;
        Integer content = x->denominator;
        for (const Integer& entry : x->numerator.entries()) content = gcd(content, entry);
        ASSERT_TRUE(content == 1 && x->denominator > 0);
    }
}

TEST(Dense, SolvesInLowestTermsWhenTheFirstDigitsLookLikeAFraction) {
    Random random(5);
    for (std::uint64_t trial = 0; trial < 8; ++trial) {
        Setting setting(trial);
        setting.forbid_direct_routes();
        const Matrix a = random_matrix(random, 30, 30, 5);
        const Integer modulus = power(lifting_prime(Operand(a, setting.context), 0, setting.context), 10 + 5 * trial);
        Matrix integers = random_matrix(random, 30, 2, 5);
        for (Integer& entry : integers.entries()) entry = mod(entry * inverse_mod(1001, modulus), modulus);
        const std::optional<RationalMatrix> x = dense_solve(a, a * integers, setting.context);
        ASSERT_TRUE(x.has_value());
        EXPECT_EQ(x->denominator, 1);
        EXPECT_EQ(x->numerator, integers);
    }
}

TEST(Dense, DecidesUnimodularityByBothMethods) {
    Random random(4);
    for (const Method method : {Method::automatic, Method::bls}) {
        for (const std::size_t n : {4, 40}) {
            // 16382 and 16777214 look like 1 modulo the first prime of shorts and of doubles.
            for (const int last : {1, -1, 0, 2, 16382, 16777214}) {
                Setting setting;
                setting.options.method = method;
                std::vector<Integer> diagonal(n, 1);
                diagonal.back() = last;
                EXPECT_EQ(dense_is_unimodular(planted_matrix(random, n, n, diagonal), setting.context),
                          std::abs(last) == 1);
            }
        }
    }
}

TEST(Dense, RefusesWorkPastTheMemoryLimit) {
    Setting setting;
    setting.options.max_memory = 20000;
    EXPECT_THROW(dense_smith_form(vandermonde_matrix(53), setting.context), ResourceError);
}

TEST(Rank, SurvivesPrimesAtWhichItDrops) {
    Random random(5);
    const Integer first_primes = Integer(16381) * 16369;
    for (const auto& [rows, cols] : {std::array<std::size_t, 2>{14, 14}, {14, 30}, {30, 14}}) {
        for (const std::size_t rank : {1, 9, 14}) {
            Setting setting;
            setting.forbid_direct_routes();
            std::vector<Integer> diagonal(rank, 1);
            diagonal.back() = first_primes;
            const auto a = std::make_shared<Operand>(planted_matrix(random, rows, cols, diagonal), setting.context);
            EXPECT_EQ(prove_rank(a, Question::rank, 0, setting.context)->block.rank(), rank);
            EXPECT_EQ(setting.stats.restarts, kernels(setting.context).has_fast_shorts ? 2U : 0U);
        }
    }
}

TEST(Rank, IsProvedOrRefutedByAPairingOfAnyNumberOfGenerators) {
    Random random(6);
    std::size_t pairings = 0;
    std::size_t refuted = 0;
    for (std::uint64_t trial = 0; trial < 160; ++trial) {
        Setting setting(trial);
        setting.forbid_direct_routes();
        // In shorts the first prime does not depend on the entries, so the change below stays hidden from it.
        if (trial % 2 == 0 && !has_fast_shorts(setting.context)) setting.context.forced_kernels = &wide_kernels;
        setting.force(Route::pairing);
        setting.force(trial % 5 == 0 ? Route::residue_lifting : Route::digit_lifting);
        setting.context.tuning.paired_generators = trial / 2 % 8;
        if (trial % 3 == 0) setting.context.tuning.border_band = 3;
        const std::size_t rank = 2 + random.below(9), rows = rank + 6 + random.below(5), cols = rank + 6;
        // A Gram matrix gives both borders the same primes.
        const Matrix left = random_matrix(random, rows, rank, 2 + random.below(12));
        const Matrix middle = planted_matrix(random, rank, rank, random_chain(random, rank, random.below(rank), 12));
        Matrix a = left * middle *
                   (trial % 3 == 0 ? to_matrix(view(left).row_range(0, cols)).transposed()
                                   : random_matrix(random, rank, cols, 6));
        // A change that the first prime cannot see, past the vectors that go first.
        if (trial % 4 >= 2) {
            const std::size_t p = lifting_prime(Operand(a, setting.context), 0, setting.context);
            a(rows - 1, cols - 1) += power(p, 1 + random.below(12));
        }
        ASSERT_EQ(dense_smith_form(a, setting.context).diagonal(), oracle_diagonal(a)) << trial;
        pairings += setting.count(Route::pairing);
        refuted += setting.count(Route::pairing) > 1 ? 1 : 0;
    }
    EXPECT_GT(pairings, 140U);
    EXPECT_GT(refuted, 30U);
}

TEST(Rank, IsRefutedByThePairingWhereTheModularCheckSeesNothing) {
    // Z = p^t / s vanishes modulo p^t and is tiny, but is no integer.
    Setting setting;
    const Integer s = power(3, 400);
    const Integer hidden = power(lifting_prime(Operand(Matrix{{s}}, setting.context), 0, setting.context), 60);
    const Integer x = power(2, 200) + 1;
    const Integer y = symmetric_mod(-hidden * inverse_mod(x, s), s);
    for (const std::size_t generators : {0, 1}) {
        const Matrix a{{s, x}, {y, exact_quotient(hidden + x * y, s)}};
        const auto solver = nonsingular_solver(std::make_shared<Operand>(Matrix{{s}}, setting.context),
                                               Route::digit_lifting, 1, setting.context);
        Outcome outcome = analyse_nonsingular(*solver, Wanted::massager, setting.context);
        EXPECT_FALSE(is_spanned_by_pairing(a, {{0}, {0}}, *solver, outcome, generators, setting.context));
    }
}

}  // namespace smith::detail
