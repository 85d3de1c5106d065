#include <gtest/gtest.h>

#include <functional>

#include "invariants/dense.hpp"
#include "massager/dense_evidence.hpp"
#include "massager/search.hpp"
#include "smith/error.hpp"
#include "support/matrices.hpp"
#include "support/settings.hpp"

namespace smith::detail {

using namespace testing;

namespace {

struct Planted {
    Matrix a;
    std::vector<Integer> diagonal;
};

/// No, few and many factors; long ones; high prime powers; and the primes that lifting tries first.
Planted planted_case(Random& random, std::uint64_t kind, std::size_t n) {
    std::vector<Integer> chain =
        random_chain(random, n, std::array<std::size_t, 3>{0, std::min<std::size_t>(n, 2), n}[kind % 3], 6);
    const Integer extra =
        std::array<Integer, 5>{1, power(2, 89) - 1, power(6, 20), Integer(16381) * 16369 * 16777213, 4099}[kind % 5];
    for (std::size_t i = n - 1 - random.below(n); i < n; ++i) chain[i] *= extra;
    return {planted_matrix(random, n, n, chain), chain};
}

/// Checks all three goals on planted matrices. Returns how often `counted` held.
int check_planted(std::uint64_t trials, const std::function<void(Setting&)>& force,
                  const std::function<bool(const Setting&)>& counted) {
    Random random(trials);
    int count = 0;
    for (std::uint64_t trial = 0; trial < trials; ++trial) {
        Setting setting(trial);
        setting.forbid_direct_routes();
        force(setting);
        const auto [a, diagonal] = planted_case(random, trial, 1 + random.below(trial % 8 == 0 ? 50 : 20));
        SCOPED_TRACE(trial);
        EXPECT_EQ(dense_smith_form(a, setting.context).diagonal(), diagonal);
        EXPECT_EQ(dense_determinant(a, setting.context), oracle_determinant(a));
        expect_massager_of(a, dense_massager(a, setting.context));
        count += counted(setting) ? 1 : 0;
    }
    return count;
}

template <class Turn>
std::function<bool(const Setting&)> has(Turn turn) {
    return [turn](const Setting& setting) { return setting.count(turn) != 0; };
}

bool proved_by_unimodularity(const Setting& setting) {
    return setting.stats.proof.find("unimodularity") != std::string::npos;
}

}  // namespace

TEST(Planner, FindsPlantedForms) {
    EXPECT_GT(check_planted(
                  90, [](Setting&) {}, has(Route::tail)),
              0);
}

TEST(Planner, ClosesTheGapByPrimesOrByConditioning) {
    EXPECT_GT(check_planted(
                  34, [](Setting& s) { s.forbid(Route::conditioning); }, has(Route::more_primes)),
              3);
    EXPECT_GT(check_planted(
                  36, [](Setting& s) { s.force(Route::conditioning); }, has(Route::conditioning)),
              3);
}

TEST(Planner, ProvesTheExponentByTheInverse) {
    const auto is_proved = [](const Setting& s) { return s.count(Route::inverse) > s.count(Event::inverse_failed); };
    EXPECT_GT(check_planted(
                  40, [](Setting& s) { s.force(Route::inverse); }, is_proved),
              10);
}

TEST(Planner, GoesOnIfTheInverseLacksAFactor) {
    // One solution lacks each of these primes once in about fifty times.
    Random random(8);
    std::vector<Integer> chain(30, 1);
    chain[28] = 2;
    chain[29] = Integer(2 * 37 * 41 * 43 * 47) * 53 * 59 * 61 * 67;
    const Matrix a = planted_matrix(random, 30, 30, chain);
    std::size_t failures = 0;
    for (std::uint64_t seed = 0; seed < 60; ++seed) {
        Setting setting(seed);
        setting.forbid_direct_routes();
        setting.force(Route::inverse);
        setting.context.tuning.first_batch = 1;
        EXPECT_EQ(dense_smith_form(a, setting.context).diagonal(), chain);
        failures += setting.count(Event::inverse_failed);
    }
    EXPECT_GT(failures, 0U);
}

TEST(Planner, WorksOnLiftingByResidues) {
    const auto by_residues = [](Setting& setting) {
        setting.force(Route::residue_lifting);
        setting.context.tuning.residue_planes = 1 + setting.options.seed % 3;
        if (setting.options.seed % 4 == 0) setting.force(Route::deflated_batch);
    };
    EXPECT_GT(check_planted(30, by_residues, has(Route::residue_lifting)), 15);
}

TEST(Planner, PassesOverARouteThatDoesNotFit) {
    Random random(7);
    constexpr std::size_t n = 150;
    const std::vector<Integer> chain = random_chain(random, n, 2, 9);
    const Matrix a = planted_matrix(random, n, n, chain);
    for (const bool fits : {true, false}) {
        Setting setting;
        setting.force(Route::conditioning);
        setting.options.max_memory = fits ? 0 : 48 * n * n;
        EXPECT_EQ(dense_smith_form(a, setting.context).diagonal(), chain);
        EXPECT_EQ(setting.count(Route::conditioning), fits ? 1U : 0U);
    }
}

TEST(Planner, WorksByEliminationAlone) {
    EXPECT_GT(check_planted(
                  31, [](Setting& s) { s.force(Route::tail); }, has(Route::tail)),
              10);
}

TEST(Planner, WorksByBatchesWithAndWithoutDeflation) {
    EXPECT_GT(check_planted(
                  32, [](Setting& s) { s.force(Route::deflated_batch); }, has(Route::deflated_batch)),
              10);
    EXPECT_GT(check_planted(
                  33, [](Setting& s) { s.force(Route::batch); }, has(Route::batch)),
              10);
}

TEST(Planner, WorksOnSolutionsWithAMatrixDenominator) {
    const auto in_blocks = [](Setting& setting) {
        setting.force(Route::digit_lifting);
        setting.context.tuning.first_batch = setting.context.tuning.block_vectors = 2 + setting.options.seed % 3;
        setting.force(Route::deflated_batch);
        if (setting.options.seed % 4 == 0) setting.context.tuning.lifting_prime_bound = 8;
    };
    EXPECT_GT(check_planted(35, in_blocks, has(Event::relations_held)), 5);
}

TEST(Planner, MendsUnluckyDraws) {
    const auto unlucky = [](Setting& setting) {
        setting.context.tuning.spare_vectors = 0;
        setting.context.tuning.first_batch = setting.context.tuning.probes = 1;
        setting.context.tuning.lifting_prime_bound = 8;
        setting.force(Route::deflated_batch);
    };
    EXPECT_GT(check_planted(64, unlucky, has(Event::guess_rejected)), 5);
}

TEST(Planner, LeavesTheMatrixToTheDirectRouteWhenPrimesRunOut) {
    const auto is_direct = [](const Setting& setting) { return setting.stats.proof == "exact elimination"; };
    EXPECT_EQ(check_planted(
                  5, [](Setting& s) { s.context.tuning.most_failures = 0; }, is_direct),
              5);
}

TEST(Planner, DeflationShortensLaterSolutions) {
    Random random(1);
    constexpr std::size_t n = 40;
    const Integer plateau = power(2, 61) - 1;
    std::vector<Integer> chain(n, plateau);
    std::fill_n(chain.begin(), 25, 1);
    chain.back() *= power(2, 521) - 1;
    const Matrix a = planted_matrix(random, n, n, chain);
    const auto last_denominator = [&](Route batch) {
        Setting setting;
        const auto solver =
            nonsingular_solver(std::make_shared<Operand>(a, setting.context), Route::digit_lifting, 1, setting.context);
        DenseEvidence evidence(solver->operand(), setting.context);
        Search search(*solver, evidence, Wanted::factors, setting.context);
        search.add_batch(2, false);
        search.add_batch(12, batch == Route::deflated_batch);
        return solver->denominator(solver->size() - 1);
    };
    EXPECT_EQ(last_denominator(Route::batch), chain.back());
    EXPECT_EQ(last_denominator(Route::deflated_batch), plateau);
}

TEST(Bls, LeavesTheMatrixToTheDefaultMethodWhenItsTriesRunOut) {
    const auto unlucky = [](Setting& setting) {
        setting.options.method = Method::bls;
        setting.context.tuning.spare_vectors = 0;
        setting.context.tuning.first_batch = setting.context.tuning.most_failures = 1;
    };
    EXPECT_GT(check_planted(12, unlucky, has(Event::published_method_abandoned)), 0);
}

TEST(Bls, FindsPlantedForms) {
    EXPECT_EQ(check_planted(
                  30, [](Setting& s) { s.options.method = Method::bls; }, proved_by_unimodularity),
              30);
}

TEST(Bls, RestartsAfterAnUnluckyProjection) {
    std::size_t restarts = 0;
    for (std::uint64_t seed = 0; seed < 6; ++seed) {
        Setting setting(seed);
        setting.options.method = Method::bls;
        setting.context.tuning.spare_vectors = 0;
        setting.context.tuning.first_batch = 1;
        const Matrix a = vandermonde_matrix(7);
        expect_massager_of(a, dense_massager(a, setting.context));
        restarts += setting.stats.restarts;
    }
    EXPECT_GT(restarts, 0U);
}

TEST(Methods, AgreeWithEachOther) {
    Random random(2);
    Options bls;
    bls.method = Method::bls;
    for (const Matrix& a :
         {vandermonde_matrix(61), random_matrix(random, 50, 50, 2), random_matrix(random, 14, 14, 300)}) {
        EXPECT_EQ(massager(a).S, massager(a, bls).S);
        EXPECT_EQ(determinant(a), determinant(a, bls));
    }
}

TEST(Methods, GiveTheSameBytesOnAnyNumberOfThreads) {
    const Matrix a = vandermonde_matrix(127);
    for (const Method method : {Method::automatic, Method::bls}) {
        Options options;
        options.method = method;
        options.threads = 1;
        const Massager first = massager(a, options);
        expect_massager_of(a, first);
        options.threads = 3;
        EXPECT_EQ(massager(a, options), first);
    }
}

TEST(Methods, ReportProgressAndStopWhenAsked) {
    Options options;
    int reports = 0;
    options.on_progress = [&](const Progress&) { ++reports; };
    massager(vandermonde_matrix(53), options);
    EXPECT_GT(reports, 0);
    options.should_stop = [] { return true; };
    EXPECT_THROW(massager(vandermonde_matrix(53), options), Interrupted);
}

TEST(Massager, HasAWitnessAndAPaddedForm) {
    const Massager trimmed = massager(vandermonde_matrix(19));
    const Massager padded = trimmed.padded();
    ASSERT_EQ(padded.S.size(), 19U);
    for (const Massager* tuple : {&trimmed, &padded}) {
        const Matrix product = tuple->witness() * tuple->M;
        for (std::size_t index = 0; index < product.entries().size(); ++index) {
            const std::size_t i = index / product.cols(), j = index % product.cols();
            ASSERT_TRUE(divides(tuple->S[j], product(i, j) - (i == j ? 1 : 0)));
        }
    }
}

TEST(Massager, IsRefusedForSingularAndRectangularInput) {
    Random random(3);
    for (const std::size_t n : {3, 20}) {
        EXPECT_THROW(massager(random_matrix(random, n, n + 1, 4)), InputError);
        EXPECT_THROW(massager(planted_matrix(random, n, n, {1, 2})), SingularMatrix);
        EXPECT_THROW(massager(Matrix(n, n)), InputError);
    }
    EXPECT_TRUE(massager(Matrix()).S.empty());
}

}  // namespace smith::detail
