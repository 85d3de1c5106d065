#include <gtest/gtest.h>

#include <bit>
#include <cmath>

#include "arith/entries.hpp"
#include "bench/rehearsal.hpp"
#include "direct/bareiss.hpp"
#include "lifting/digits.hpp"
#include "lifting/double_plus_one.hpp"
#include "lifting/integrality.hpp"
#include "lifting/matrix_denominator.hpp"
#include "lifting/reconstruct.hpp"
#include "lifting/residue_lift.hpp"
#include "lifting/simultaneous.hpp"
#include "support/matrices.hpp"
#include "support/settings.hpp"

namespace smith::detail {

using namespace testing;

namespace {

std::unique_ptr<Solver> solver_for(const Matrix& a, Context& context, Route route = Route::digit_lifting) {
    return nonsingular_solver(std::make_shared<Operand>(a, context), route, context.tuning.most_failures, context);
}

template <class Word>
void check_windows(std::size_t p) {
    Random random(p);
    Setting setting;
    const Radix radix(p);
    for (const std::size_t bits : {5, 70, 900, 9000}) {
        // The first entry and factor have every digit at its bound.
        const Integer extreme = radix.power(radix.digits_for(bits)) / 2;
        Matrix x = random_matrix(random, 1, 19, bits);
        x(0, 0) = -extreme;
        Digits<Word> digits(radix.digits_for(bits + 1), x.cols());
        for (std::size_t j = 0; j < x.cols(); ++j) {
            const std::vector<std::int32_t> split = radix.split(x(0, j));
            for (std::size_t t = 0; t < split.size(); ++t) digits(t, j) = static_cast<Word>(split[t]);
        }
        const std::vector<View<const Word>> vectors(2, digits.view());
        const Integer other = random.integer_below(extreme);
        const std::vector<Window> windows{{{extreme, other}, 0, 2 * digits.rows() + 1},
                                          {{extreme, other}, digits.rows(), 2 * digits.rows() + 1}};
        const auto results = multiply_windows<Word>(vectors, windows, radix, setting.context);
        const auto whole = to_integers(results[0].view(), radix, setting.context);
        const auto top = to_integers(results[1].view(), radix, setting.context);
        const Integer unit = radix.power(digits.rows());
        for (std::size_t j = 0; j < x.cols(); ++j) {
            ASSERT_EQ(whole[j], (extreme + other) * x(0, j));
            ASSERT_LE(256 * abs(top[j] * unit - whole[j]), 129 * unit);
        }
    }
}

}  // namespace

TEST(Digits, WindowsOfProductsAreExactOrWithinTheirBound) {
    check_windows<Short>(3);
    check_windows<Short>(32749);
    check_windows<double>(16777213);
}

TEST(Reconstruct, FindsBalancedAndLopsidedFractions) {
    Setting setting;
    // The longer ones take the half gcd.
    for (const std::size_t k : {1, 50, 173}) {
        const Integer m = power(16381, 30 * k);
        const auto found = [&](const Integer& a, const Integer& b) {
            const std::array residue{a * inverse_mod(b, m)};
            const std::optional<DenominatorGuess> guess = likely_common_denominator(residue, m, {1}, setting.context);
            EXPECT_TRUE(!guess || guess->numerator_bits == bit_length(a));
            return guess ? guess->denominator : 0;
        };
        EXPECT_EQ(found(-power(3, 110 * k), power(5, 75 * k)), power(5, 75 * k));
        EXPECT_EQ(found(power(3, 230 * k), 77), 77);
        EXPECT_EQ(found(-power(3, 240 * k), 1), 1);
        EXPECT_EQ(found(power(3, 200 * k), power(5, 150 * k)), 0);
        // Both parts at their bounds, and one far below.
        const std::size_t budget = bit_length(m) - first_margin;
        const Integer longest = power(2, budget / 2 - 8) - 1;
        EXPECT_EQ(found(power(2, budget - bit_length(longest) - 1), longest), longest);
        EXPECT_EQ(found(1, longest), longest);
    }
}

TEST(LongRadix, SplitsAndJoinsOnAnyNumberOfThreads) {
    Random random(4);
    const Integer base = power(7, 30);
    for (const int threads : {1, 2, 5, 32}) {
        Setting setting;
        setting.options.threads = threads;
        const Rehearsal rehearsal;
        for (std::size_t bits = 1; bits < 3000; bits += 97) {
            LongRadix radix(base);
            const Matrix a = random_matrix(random, 1, 1 + bits % 3, bits);
            const std::vector<Matrix> digits = radix.split(a, setting.context);
            for (std::size_t t = 0; t < digits.size(); ++t) ASSERT_EQ(digits[t](0, 0), a(0, 0) / power(base, t) % base);
            ASSERT_EQ(radix.join(digits, setting.context), a);
        }
    }
}

TEST(Reconstruct, FindsAMatrixDenominatorInAnyBase) {
    // Modulo 5 the pivots of a digit often come out of order.
    for (const std::size_t p : {5, 16381, 16777213}) {
        Setting setting;
        const Radix radix(p);
        const Integer s = power(7, 600);
        const std::size_t length = radix.digits_for(bit_length(s) * 2 / 3);
        const Integer m = radix.power(length);
        // A matrix of rank one modulo the integers: its relations have determinant s.
        const Matrix x =
            random_matrix(setting.context.random(), 3, 1, 1800) * random_matrix(setting.context.random(), 1, 5, 1800);
        Matrix residues = x;
        for (Integer& entry : residues.entries()) entry = mod(mod(entry, s) * inverse_mod(s, m), m);
        SimultaneousReconstruction reconstruction(3, 5, radix, setting.context);
        ASSERT_TRUE(reconstruction.feed(residues, length)) << p;
        EXPECT_EQ(abs(oracle_determinant(reconstruction.relations())), s);
        EXPECT_EQ(shared_content(s, (reconstruction.relations() * x).entries()), s);
    }
}

TEST(Solver, SolvesExactlyOnBothSides) {
    Random random(1);
    for (std::uint64_t trial = 0; trial < 64; ++trial) {
        Setting setting(trial);
        setting.context.tuning.residue_planes = 1 + trial % 3 * 2;
        setting.context.tuning.block_vectors = trial % 3 * 2;
        const bool by_residues = trial >= 40;
        const std::size_t n = 1 + random.below(by_residues ? 12 : 40);
        const std::size_t bits = std::array{3, 16, by_residues ? 1500 : 17, 150}[trial / 2 % 4];
        const Matrix a = trial % 5 == 0 ? planted_matrix(random, n, n, random_chain(random, n, n / 2, 9))
                                        : random_matrix(random, n, n, bits);
        if (oracle_determinant(a) == 0) continue;
        const Matrix b = random_matrix(random, trial == 6 ? 200 : 1 + random.below(7), n,
                                       std::array{1, 49, 50, 700}[random.below(4)]);
        const auto solver = solver_for(a, setting.context, by_residues ? Route::residue_lifting : Route::digit_lifting);
        const ModularSolutions modular = solver->solve_modulo(b, 300);
        const Matrix images = modular.residues * a.transposed();
        ASSERT_GT(bit_length(modular.modulus), 300U);
        for (std::size_t i = 0; i < b.entries().size(); ++i)
            ASSERT_TRUE(divides(modular.modulus, images.entries()[i] - b.entries()[i]));
        const Integer s = solver->append(b, 1);
        const Matrix x = solver->numerators(s);
        ASSERT_EQ(x * a.transposed(), times(b, s)) << trial;
        const Matrix rows = trial % 3 == 0 ? random_matrix(random, 3, n, 90) : random_vectors(3, n, setting.context);
        ASSERT_EQ(solver->project(rows, s), x * rows.transposed());

        const Matrix factors = random_matrix(random, 2, b.rows(), bit_length(s) + 9);
        const Matrix fractions = solver->fractions(factors, std::vector<Integer>{s, 1000});
        const Matrix exact = factors * x;
        for (std::size_t i = 0; i < n; ++i) {
            ASSERT_TRUE(divides(s, fractions(0, i) - exact(0, i)));
            ASSERT_LE(4 * abs(symmetric_mod(fractions(1, i) * s - 1000 * exact(1, i), 1000 * s)), 3 * s);
        }

        const auto left = solver->transposed();
        const Integer t = left->append(b, 6);
        ASSERT_TRUE(divides(6, t));
        ASSERT_EQ(left->numerators(t) * a, times(b, t));
    }
}

TEST(Solver, ByResiduesSharesTheEntriesOfAStep) {
    Random random(2);
    const Matrix a = random_matrix(random, 67, 67, 200);
    const Matrix b = random_matrix(random, 3, 67, 300);
    for (const int threads : {1, 3, 6, 12}) {
        Setting setting(threads);
        setting.options.threads = threads;
        setting.context.tuning.residue_planes = threads == 3 ? 2 : 1;
        setting.context.tuning.parallel_nanoseconds = 0;
        const ModularSolutions x = solver_for(a, setting.context, Route::residue_lifting)->solve_modulo(b, 1000);
        const Matrix images = x.residues * a.transposed();
        for (std::size_t k = 0; k < b.entries().size(); ++k)
            ASSERT_TRUE(divides(x.modulus, images.entries()[k] - b.entries()[k])) << threads;
    }
}

TEST(Solver, RejectsADenominatorThatItsProbeMissed) {
    Random random(2);
    std::size_t rejected = 0;
    for (std::uint64_t seed = 0; seed < 20; ++seed) {
        Setting setting(seed);
        setting.context.tuning.probes = 1;
        const Matrix a = planted_matrix(random, 9, 9, {1, 1, 1, 1, 1, 1, 1, 1, 2 * 3 * 5 * 7});
        const Matrix b = Matrix::identity(9);
        const auto solver = solver_for(a, setting.context);
        ASSERT_EQ(solver->append(b, 1), 210);
        ASSERT_EQ(solver->numerators(210) * a.transposed(), times(b, 210));
        rejected += setting.count(Event::guess_rejected);
    }
    EXPECT_GT(rejected, 0U);
}

TEST(Solver, ByResiduesMendsWhatItsProbeMissedAndPassesOverBadPrimes) {
    Random random(9);
    std::size_t rejected = 0;
    for (std::uint64_t seed = 0; seed < 6; ++seed) {
        Setting setting(seed);
        setting.context.tuning.residue_planes = 1 + seed % 2 * 2;
        std::vector<Integer> chain{1, 2, 6, 210, 210 * power(2, 600)};
        // The primes depend on the length of the entries, so the matrix takes some of them in place of a power of two.
        Random twin = random;
        const Integer base =
            ResidueMatrices(planted_matrix(twin, 5, 5, chain), 1 + seed % 2 * 2, setting.context).radix().base();
        std::size_t bad = exact_modulus_bound(40);
        while (fmpz_fdiv_ui(raw(base), bad) != 0) --bad;
        chain.back() = chain.back() / power(2, std::bit_width(bad)) * bad;
        const Matrix a = planted_matrix(random, 5, 5, chain);
        const auto solver = solver_for(a, setting.context, Route::residue_lifting);
        const Integer s = solver->append(Matrix::identity(5), 1);
        ASSERT_EQ(s, chain.back());
        ASSERT_EQ(solver->numerators(s) * a.transposed(), times(Matrix::identity(5), s));
        rejected += setting.count(Event::guess_rejected);
    }
    EXPECT_GT(rejected, 0U);
}

TEST(Solver, NeedsFewerDigitsInBlocksOfEverySize) {
    Random random(5);
    for (std::size_t k = 1; k <= largest_block; ++k) {
        Setting setting(k);
        setting.context.tuning.block_vectors = k;
        const Matrix a = random_matrix(random, 45, 45, 100);
        const Matrix b = random_matrix(random, k, 45, 200);
        const auto solver = solver_for(a, setting.context);
        const Integer s = solver->append(b, 1);
        ASSERT_EQ(solver->numerators(s) * a.transposed(), times(b, s));
        ASSERT_EQ(shared_content(s, solver->numerators(s).entries()), 1);
        if (k == 1) continue;  // one fraction alone takes as many digits
        ASSERT_EQ(setting.count(Event::relations_held), 1U) << k;
        EXPECT_LT(real(setting.count(Event::lifted_digit)) * std::log2(solver->prime()),
                  2.2 * approximate_log2(s) / static_cast<double>(k) + 600);
    }
}

TEST(MatrixDenominator, ResiduesAgreeWithBareiss) {
    Random random(3);
    for (std::size_t trial = 0; trial < 16; ++trial) {
        Setting setting(trial);
        setting.context.tuning.modular_denominator_work = 0;
        const std::size_t n = 6 + trial % 4;
        Matrix d = random_matrix(random, n, n, 1 + 23 * trial);
        // Sylvester's matrix reaches Hadamard's bound.
        for (std::size_t k = 0; trial % 8 == 2 && k < n * n; ++k)
            d(k / n, k % n) = (power(2, 61 + trial) - 1) * (std::popcount(k / n & k % n) % 2 == 0 ? 1 : -1);
        if (trial == 5) d(0, 0) = 0;
        if (trial == 7) d(0, 0) = power(2, 61) + 15;  // the first of the primes
        if (trial == 9) std::ranges::copy(d.row(0), d.row(3).begin());
        const Indices columns = trial % 3 == 0 ? Indices{4, 1} : index_range(0, trial == 13 ? 0 : n);
        const auto expected = fraction_free_solve(d, select_columns(Matrix::identity(n), columns), setting.context);
        const auto found = inverse_columns(d, columns, setting.context);
        ASSERT_EQ(found.has_value(), trial != 9);
        if (!found) continue;
        EXPECT_EQ(found->numerator, expected.value().numerator) << trial;
        EXPECT_EQ(found->denominator, expected.value().denominator) << trial;
    }
}

TEST(Solver, LiftsAheadOnManyThreadsWithTheSameResult) {
    Random random(8);
    const Matrix a = random_matrix(random, 45, 45, 100);
    const Matrix b = random_matrix(random, 12, 45, 13);
    std::vector<Matrix> projections;
    Indices digits;
    for (const int threads : {1, 8}) {
        Setting setting(1);
        setting.options.threads = threads;
        setting.context.tuning.block_vectors = 6;
        const auto solver = solver_for(a, setting.context);
        const Integer s = solver->append(b, 1);
        ASSERT_EQ(solver->numerators(s) * a.transposed(), times(b, s));
        projections.push_back(solver->project(random_vectors(3, 45, setting.context), s));
        digits.push_back(setting.count(Event::lifted_digit));
    }
    EXPECT_EQ(projections[0], projections[1]);
    EXPECT_LT(digits[0], digits[1]);
}

TEST(Solver, ShedsDigitsAndRecallsThoseItNeeds) {
    Random random(9);
    const Matrix a = times(random_matrix(random, 40, 40, 100), 6);
    for (std::uint64_t trial = 0; trial < 16; ++trial) {
        Setting setting(trial);
        setting.options.threads = trial % 2 == 0 ? 1 : 8;
        setting.context.tuning.block_vectors = 4;
        const auto solver = solver_for(a, setting.context);
        // The numerators have about 1100 bits, and the search takes twice as many.
        const auto between = static_cast<std::size_t>(1700 / std::log2(solver->prime()));
        const bool keeps_enough = trial / 2 % 2 == 0;
        setting.context.tuning.kept_digits = keeps_enough ? between : 3 * trial;
        const bool may_fail = trial >= 8;
        if (may_fail) setting.context.tuning.probes = 1;
        if (trial >= 14) setting.context.tuning.most_guessed_digits = between;
        const Matrix b = random_matrix(random, 4, 40, trial / 4 % 2 == 0 ? 13 : 200);
        const Integer s = solver->append(b, 1);
        ASSERT_EQ(solver->numerators(s) * a.transposed(), times(b, s)) << trial;
        EXPECT_GT(setting.count(Event::digits_shed), 0U) << trial;
        if (may_fail) continue;
        EXPECT_EQ(setting.count(Event::digits_recalled), keeps_enough ? 0U : 1U) << trial;
    }
}

TEST(Solver, MendsOrRejectsRelationsThatItsProbesMissed) {
    Random random(6);
    std::size_t mended = 0, rejected = 0;
    for (std::uint64_t seed = 0; seed < 16; ++seed) {
        Setting setting(seed);
        setting.context.tuning.block_vectors = 4;
        if (seed % 4 < 2) setting.context.tuning.probes = 1;
        const Matrix a = times(random_matrix(random, 30, 30, 60), 6);
        const Matrix b = random_matrix(random, 4, 30, 13);
        const auto solver = solver_for(a, setting.context);
        const Integer s = solver->append(b, 1);
        ASSERT_EQ(solver->numerators(s) * a.transposed(), times(b, s));
        ASSERT_EQ(shared_content(s, solver->numerators(s).entries()), 1);
        mended += setting.count(Event::relations_mended);
        rejected += setting.count(Event::relations_failed);
    }
    EXPECT_GT(mended, 0U);
    EXPECT_GT(rejected, 0U);
}

TEST(Solver, SurvivesLopsidedLattices) {
    Random random(7);
    for (std::uint64_t trial = 0; trial < 16; ++trial) {
        Setting setting(trial);
        setting.context.tuning.block_vectors = 6;
        // Six probes of three entries are dependent, and so are the vectors.
        const std::size_t n = trial / 2 % 4 == 0 ? 3 : 20;
        Matrix a = random_matrix(random, n, n, 1200 / n);
        Matrix b = random_matrix(random, 6, n, 9);
        if (trial / 2 % 4 == 1) (a = Matrix::identity(n))(5, 5) = power(3, 600);
        if (trial / 2 % 4 == 2) a = times(Matrix::identity(n), power(3, 300));
        for (std::size_t j = 0; j < n && trial / 2 % 4 == 3; ++j) b(0, j) = 0, b(1, j) = a(j, 0), b(2, j) = b(3, j);
        const auto solver = solver_for(a, setting.context);
        const Integer s = solver->append(b, 1);
        ASSERT_EQ(solver->numerators(s) * a.transposed(), times(b, s)) << trial;
        ASSERT_EQ(shared_content(s, solver->numerators(s).entries()), 1);
    }
}

TEST(DoublePlusOne, KeepsItsIdentityAndItsBound) {
    Random random(3);
    for (std::uint64_t trial = 0; trial < 6; ++trial) {
        Setting setting(trial);
        constexpr std::size_t n = 9;
        const std::size_t bits = std::array<std::size_t, 3>{2, 20, 200}[trial / 2];
        const Matrix a = random_matrix(random, n, n, bits + 1);
        const Operand operand(a, setting.context);
        const auto lifting = HighOrderResidue::start(operand, HighOrderResidue::OnBadPrime::skip, setting.context);
        for (int step = 0; step < 4; ++step, lifting->step()) {
            const Matrix residue = lifting->residue();
            for (const Integer& entry : residue.entries())
                ASSERT_LT(10000 * abs(entry), 6001 * n * power(2, operand.bits()));
            Matrix product = times(residue, -power(lifting->base(), lifting->exponent()));
            for (std::size_t i = 0; i < n; ++i) product(i, i) += 1;
            const auto solver = solver_for(a, setting.context);
            const Integer s = solver->append(product.transposed(), 1);
            ASSERT_EQ(shared_content(s, solver->numerators(s).entries()), s) << "A^-1 (I - X R) is not integral";
        }
    }
}

TEST(Integrality, CertifiesExactlyTheMultiplesOfTheDenominator) {
    Random random(4);
    Setting setting;
    constexpr std::size_t n = 30;
    const std::vector<Integer> chain = random_chain(random, n, 12, 50);
    const Matrix b = planted_matrix(random, n, n, chain);
    const Matrix vectors = random_vectors(12, n, setting.context);
    const auto solver = solver_for(b, setting.context);
    const Integer s = 3 * chain.back();
    ASSERT_EQ(solver->append(vectors, s), s);
    Matrix expected = solver->numerators(s);
    for (Integer& entry : expected.entries()) reduce(entry, s);
    EXPECT_EQ(certify_integrality(*solver, vectors, s, setting.context), expected);
    EXPECT_FALSE(certify_integrality(*solver, vectors, s / 6, setting.context));
}

}  // namespace smith::detail
