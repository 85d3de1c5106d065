// Each route without an integer core, forced, against the dense routes.
#include <gtest/gtest.h>

#include <bit>
#include <cstdlib>
#include <filesystem>

#include "arith/entries.hpp"
#include "coreless/modular_core.hpp"
#include "coreless/modular_evidence.hpp"
#include "coreless/real_lift.hpp"
#include "coreless/samples.hpp"
#include "coreless/sparse_bound.hpp"
#include "drivers/form.hpp"
#include "drivers/homology.hpp"
#include "drivers/invariants.hpp"
#include "drivers/tall.hpp"
#include "groups/basis.hpp"
#include "invariants/dense.hpp"
#include "logged/bases.hpp"
#include "logged/logged.hpp"
#include "smith/checkpoint.hpp"
#include "support/ranks.hpp"
#include "support/settings.hpp"
#include "support/sparse.hpp"

namespace smith::detail {

using namespace testing;

namespace {

struct Forced : Setting {
    Forced(std::uint64_t seed, Route route) : Setting(seed) {
        force(Route::sparse_elimination);
        force(route);
        if (route == Route::iteration) forbid(Route::modular_core);
        if (route == Route::modular_core) forbid(Route::iteration);
        context.tuning.least_coreless_order = 4;
    }

    [[nodiscard]] bool has_finished(Route route) const { return count(route) != 0 && count(Event::gave_way) == 0; }
};

SmithForm dense_form(const Matrix& a) {
    Context context(default_options);
    return dense_smith_form(a, context);
}

void expect_basis_of(const Matrix& a, const SparseBasis& basis) {
    const std::size_t count = basis.generators.rows();
    const SmithForm form = dense_form(a);
    EXPECT_EQ(basis.group, (AbelianGroup{a.cols() - form.rank, form.torsion}));
    EXPECT_EQ(basis.coordinates(SparseMatrix(a)).dense(), Matrix(a.rows(), count));
    EXPECT_EQ(basis.coordinates(basis.generators).dense(), Matrix::identity(count));
}

/// Returns whether the route has answered each question without giving way.
bool answers_every_question(const Matrix& a, Forced& setting, Route route) {
    const SparseMatrix sparse(a);
    Context& context = setting.context;
    const SmithForm form = dense_form(a);
    EXPECT_EQ(compute_smith_form(sparse, context), form);
    EXPECT_EQ(compute_rank(sparse, context), form.rank);
    if (a.rows() == a.cols()) {
        EXPECT_EQ(compute_determinant(sparse, context), oracle_determinant(a));
    }
    const bool has_finished = setting.has_finished(route);
    expect_basis_of(a, logged_basis(sparse, Summands::all, context));
    const bool is_nonsingular = form.rank == a.rows() && form.rank == a.cols();
    if (is_nonsingular) expect_massager_of(a, logged_massager(sparse, context));
    const Matrix b = is_nonsingular ? random_matrix(context.random(), a.rows(), 1 + a.rows() % 20, 6)
                                    : a * random_matrix(context.random(), a.cols(), 2, 3);
    const RationalMatrix x = logged_rational_solution(sparse, b, context).value();
    EXPECT_EQ(a * x.numerator, times(b, x.denominator));
    return is_nonsingular ? setting.has_finished(route) : has_finished;
}

/// With factors of its own at small primes, and every so often with dependent rows or columns.
Matrix modular_sample(Random& random, std::uint64_t seed) {
    const std::size_t cols = 12 + random.below(70);
    const std::size_t rows = cols + (seed % 3 == 0 ? 0 : random.below(seed % 3 == 1 ? 6 : cols));
    Matrix a = random_sparse(random, rows, cols, 3 + random.below(2), seed % 7 == 0 ? 1 << 16 : 3);
    for (std::size_t k = 0; k < seed % 5 * seed % 23; ++k) {
        const std::size_t j = random.below(cols);
        for (std::size_t i = 0; seed % 7 != 0 && i < rows; ++i) a(i, j) *= 2 + k % 2;
    }
    // Twice the last column is a combination of two others, so the characters of the border are not trivial.
    for (std::size_t i = 0; seed % 4 == 1 && i < rows; ++i) {
        a(i, cols - 1) = 3 * a(i, 0) + 5 * a(i, 1);
        a(i, 0) *= 4;
        a(i, 1) *= 6;
    }
    return seed % 8 == 5 ? a.transposed() : a;
}

}  // namespace

TEST(ModularCore, AnswersEveryQuestionOnEveryShape) {
    std::size_t finished = 0;
    std::size_t tails = 0;
    for (std::uint64_t seed = 0; seed < 72; ++seed) {
        SCOPED_TRACE(seed);
        Forced setting(seed, Route::modular_core);
        Random random(seed);
        if (seed % 6 < 2) setting.force(seed % 6 == 0 ? Route::tail : Route::deflated_batch);
        finished += answers_every_question(modular_sample(random, seed), setting, Route::modular_core) ? 1 : 0;
        tails += setting.count(Route::tail);
    }
    EXPECT_GT(finished, 60U);
    EXPECT_GT(tails, 0U);
}

TEST(ModularCore, HasDeterminantsAndKernelsModuloOtherWords) {
    for (std::uint64_t seed = 0; seed < 20; ++seed) {
        Forced setting(seed, Route::modular_core);
        Random random(seed);
        const std::size_t n = 2 + random.below(120);
        const Matrix a = random_sparse(random, n, n, 3, 12);
        const auto matrix = std::make_shared<SparseOperator>(compressed(a), SparseSizes(), setting.context);
        const auto evidence = modular_evidence(matrix, compressed(a), INFINITY, setting.context);
        for (const std::size_t p : {3, 7, 32749, 16777213})
            EXPECT_TRUE(divides(p, evidence->determinant_modulo(p) - oracle_determinant(a))) << seed << " modulo " << p;
        const Integer m = Integer(1 << 23) * 81 * 35;
        ASSERT_TRUE(evidence->offers(Route::tail, m) && !evidence->offers(Route::tail, 4 * m));
        std::vector<Integer> expected = dense_form(a).diagonal();
        for (Integer& factor : expected) factor = gcd(factor, m);
        std::erase(expected, 1);
        const Basis kernel = evidence->kernel_modulo(m, true);
        EXPECT_EQ(ascending_orders(kernel), expected);
        for (const Generator& x : kernel) {
            EXPECT_EQ(shared_content(x.order, (a * Matrix(n, 1, x.vector)).entries()), x.order);
            EXPECT_EQ(mod(dot(x.witness, x.vector), x.order), 1);
        }
    }
}

TEST(ModularCore, ClosesAWideGapByPrimes) {
    // The inverse of a bidiagonal matrix grows along it, so no bound in doubles is near.
    const std::size_t n = 60;
    Matrix a(n, n);
    for (std::size_t i = 0; i < n; ++i) {
        a(i, i) = 3;
        a(i, (i + 1) % n) = i + 1 == n ? 0 : 7;
    }
    a = a * a.transposed();
    for (const std::uint64_t seed : {0, 1}) {
        Forced setting(seed, Route::modular_core);
        setting.context.tuning.parallel_nanoseconds = 0;
        EXPECT_EQ(compute_determinant(SparseMatrix(a), setting.context), power(9, n));
        EXPECT_TRUE(setting.has_finished(Route::modular_core) && setting.count(Route::more_primes) != 0);
    }
}

TEST(ModularCore, SurvivesUnluckyPrimesOrGivesWay) {
    Random random(1);
    for (const int factor : {97, 97 * 89 * 83, 7 * 11 * 13}) {
        Matrix a = random_sparse(random, 40, 40, 4, 3);
        for (Integer& entry : a.row(5)) entry *= factor;
        for (Integer& entry : a.row(9)) entry *= 79;
        Forced setting(0, Route::modular_core);
        setting.context.tuning.lifting_prime_bound = 100;
        EXPECT_EQ(compute_smith_form(SparseMatrix(a), setting.context), dense_form(a));
        EXPECT_EQ(setting.stats.restarts != 0, factor % 97 == 0);
        EXPECT_EQ(setting.count(Event::gave_way), factor % 83 == 0 ? 1U : 0U);
    }
}

TEST(Iteration, AnswersEveryQuestion) {
    std::size_t finished = 0;
    for (std::uint64_t seed = 0; seed < 24; ++seed) {
        SCOPED_TRACE(seed);
        Forced setting(seed, Route::iteration);
        Random random(seed);
        const std::size_t n = 20 + random.below(seed < 22 ? 60 : 400);
        const std::int64_t heaviest = seed % 4 == 0 ? 3000 : 2;
        const Matrix a = seed % 3 == 0 ? random_laplacian(random, n, 2, heaviest)
                                       : random_dominant(random, n, 2, heaviest, seed % 3 == 1);
        if (n > 100) {
            EXPECT_EQ(compute_smith_form(SparseMatrix(a), setting.context), dense_form(a));
        }
        finished +=
            (n > 100 ? setting.has_finished(Route::iteration) : answers_every_question(a, setting, Route::iteration))
                ? 1
                : 0;
    }
    EXPECT_GT(finished, 20U);
}

TEST(Iteration, TightensALooseBoundAndTakesMoreBatches) {
    Random random(2);
    const Matrix a = random_dominant(random, 150, 2, 1, false);
    Forced loose(0, Route::iteration);
    loose.context.tuning.iteration_gap = 40;
    EXPECT_EQ(compute_smith_form(SparseMatrix(a), loose.context), dense_form(a));
    EXPECT_TRUE(loose.has_finished(Route::iteration) && loose.count(Route::conditioning) == 1);
    // The complete graph has a factor for all but two of its vertices.
    Matrix complete(40, 40);
    for (std::size_t k = 0; k < complete.entries().size(); ++k) complete.entries()[k] = k % 41 == 0 ? 39 : -1;
    Forced many(0, Route::iteration);
    EXPECT_EQ(compute_smith_form(SparseMatrix(complete), many.context).torsion, std::vector<Integer>(38, 40));
    EXPECT_TRUE(many.has_finished(Route::iteration) && many.count(Route::batch) != 0);
}

TEST(Iteration, IsNotOfferedForAShortExponent) {
    Setting setting;
    Random random(3);
    Matrix cube(63, 63);
    for (std::size_t k = 0; k < cube.entries().size(); ++k) {
        const int distance = std::popcount(k / 63 ^ k % 63);
        cube.entries()[k] = distance == 0 ? 6 : distance == 1 ? -1 : 0;
    }
    EXPECT_FALSE(try_iteration(compressed(cube), INFINITY, setting.context));
    EXPECT_TRUE(try_iteration(compressed(random_dominant(random, 63, 3, 2, false)), INFINITY, setting.context));
}

TEST(Iteration, GivesWayToTheOtherRoutes) {
    Random random(3);
    const Matrix a = random_dominant(random, 60, 2, 2, false);
    const Matrix b = random_matrix(random, 60, 1, 100);
    for (const bool has_modular_core : {false, true}) {
        Forced setting(0, Route::iteration);
        if (has_modular_core) setting.force(Route::modular_core);
        setting.context.tuning.routes[Route::integer_core] = Choice::never;
        const RationalMatrix x = logged_rational_solution(SparseMatrix(a), b, setting.context).value();
        EXPECT_EQ(a * x.numerator, times(b, x.denominator));
        EXPECT_TRUE(setting.count(Route::modular_core) != 0 || setting.count(Event::gave_way) != 0);
    }
}

TEST(RealLift, NeverTakesAFractionForAnIntegerNorGoesOnAfterABreakdown) {
    Setting setting;
    setting.force(Route::iteration);
    Random random(4);
    const Compressed a = compressed(random_dominant(random, 50, 2, 2, false));
    Iteration iteration = try_iteration(a, INFINITY, setting.context).value();
    {
        RealLift lift(a, iteration, setting.context);
        a.for_each_in_row(7, [&](std::size_t j, double value) { lift.residuals()(j, 3) = 1e5 * value; });
        EXPECT_TRUE(lift.clear());
        EXPECT_EQ(lift.digit()(7, 3), 1e5);
        lift.residuals()(20, 0) = 1;
        EXPECT_FALSE(lift.clear());
    }
    for (const double fault : {std::nan(""), 1e30, -1.0}) {
        Iteration broken = iteration;
        broken.slow_energy /= fault;
        broken.steps_per_digit = 0;
        RealLift lift(a, broken, setting.context);
        lift.residuals()(1, 1) = 1e12;
        try {
            lift.shorten();
            for (std::size_t i = 0; i < a.rows(); ++i) EXPECT_LT(std::abs(lift.residuals()(i, 1)), 100);
        } catch (const GaveWay&) {
            continue;
        }
        EXPECT_EQ(fault, -1);
    }
}

TEST(IntegerCore, TakesItsBoundFromTheSparseBlock) {
    Random random(5);
    std::size_t taken = 0;
    for (std::uint64_t seed = 0; seed < 24; ++seed) {
        SCOPED_TRACE(seed);
        Forced setting(seed, Route::integer_core);
        setting.forbid_direct_routes();
        const std::size_t n = 40 + random.below(60);
        Matrix a = seed % 3 == 0 ? random_laplacian(random, n, 2, 2) : random_sparse(random, n, n, 5, 2);
        a = times(std::move(a), 1 + seed % 4);
        for (std::size_t i = 0; seed % 3 == 1 && i < n; ++i) a(i, 1) *= 5;
        answers_every_question(a, setting, Route::integer_core);
        taken += setting.count(Event::bound_from_origin) != 0 ? 1 : 0;
    }
    EXPECT_GT(taken, 12U);
}

TEST(ModularCore, TakesArrowsWithoutFill) {
    for (std::uint64_t seed = 0; seed < 6; ++seed) {
        Random random(seed);
        constexpr std::size_t n = 280;
        Matrix a(n, n);
        a(0, 0) = 5;
        for (std::size_t i = 1; i < n; ++i) {
            a(i, i) = seed == 0 ? 6 : random.between(2, 20);
            a(0, i) = seed == 0 ? 10 : random.between(2, 20) * (seed == 1 ? 2 : 1);
            a(i, 0) = seed == 0 ? 15 : random.between(2, 20) * (seed == 1 ? 4 : 1);
        }
        Forced setting(2 * seed, Route::modular_core);
        const SmithForm form = compute_smith_form(SparseMatrix(a), setting.context);
        EXPECT_EQ(form, dense_form(a)) << seed;
        EXPECT_TRUE(setting.has_finished(Route::modular_core));
        for (const Matrix& part : {select_rows(a, index_range(1, n)), select_columns(a, index_range(2, n))})
            EXPECT_EQ(compute_smith_form(SparseMatrix(part), setting.context), dense_form(part)) << seed;
        const Ring ring = Ring::modulo(seed % 2 == 0 ? 720 : 8 * 8191);
        EXPECT_EQ(compute_form_over(ring, SparseMatrix(a), setting.context), smith_form(a, ring)) << seed;
        EXPECT_EQ(setting.stats.steps.back().find("sparse elimination at"), 0U);
        const SparseBound bound(compressed(a), setting.context);
        const Integer value = bound.value(setting.context);
        EXPECT_TRUE(product(form.torsion) <= value && value < 2 * product(form.torsion)) << seed;
    }
    constexpr std::size_t n = 5000;
    std::vector<SparseMatrix::Entry> entries{{0, 0, 5}};
    for (std::size_t i = 1; i < n; ++i) entries.insert(entries.end(), {{i, i, 6}, {0, i, 10}, {i, 0, 15}});
    Setting setting;
    setting.options.max_memory = 40'000'000;
    EXPECT_EQ(compute_determinant(SparseMatrix(n, n, entries), setting.context),
              power(6, n - 1) * (5 - 25 * Integer(n - 1)));
}

TEST(TallCore, ProvesItsRankByABoundOrAKernel) {
    for (std::uint64_t seed = 0; seed < 24; ++seed) {
        Setting setting(seed);
        setting.context.tuning.spare_vectors = seed % 3;
        Random random(seed);
        // Some have many factors, and some a large kernel.
        const std::size_t rank = seed % 6 == 5 ? 40 : 8 + random.below(8);
        const std::size_t cols = rank + (seed % 8 == 7 ? 70 : seed % 4);
        std::vector<Integer> diagonal = random_chain(random, rank, 3, 6);
        for (Integer& factor : diagonal) factor *= seed % 6 == 5 ? 2 : 1;
        const Matrix a = planted_matrix(random, 3 * cols, cols, diagonal);
        Grid<std::int32_t> words(a.rows(), cols);
        for (std::size_t k = 0; k < a.entries().size(); ++k)
            words(k / cols, k % cols) = static_cast<std::int32_t>(*raw(a.entries()[k]));
        diagonal.resize(cols);
        const auto form_of_words = [&](std::size_t most_rank) {
            return tall_smith_form(Divided(Grid<std::int32_t>(words.view()), Division(a.rows())), most_rank,
                                   setting.context);
        };
        for (const std::size_t most_rank : {rank, cols})
            EXPECT_EQ(form_of_words(most_rank).diagonal(), diagonal) << seed;
        // Modulo the prime, nothing shows that this raises the rank.
        Matrix raised = a;
        for (std::size_t j = 0; j < cols; ++j)
            raised(j, j) = words(j, j) += static_cast<std::int32_t>(core_prime(0, setting.context));
        EXPECT_EQ(form_of_words(cols), dense_form(raised)) << seed;
    }
}

TEST(TallCore, ServesAChainComplex) {
    // The rows of the first map are all the relations among those of the second. They have no unit, so no row is
    // deleted.
    Random random(6);
    Matrix inner = random_sparse(random, 200, 30, 8, 2).transposed();
    for (Integer& entry : inner.row(3)) entry *= 15;
    Matrix second(32, 200);
    set_rows(second, index_range(0, 30), inner);
    Matrix first(2, 32);
    for (std::size_t k = 0; k < 2; ++k) {
        for (std::size_t j = 0; j < 200; ++j) {
            second(30 + k, j) = -2 * (inner(k, j) + inner(k + 7, j));
            second(k, j) *= 5;
            second(k + 7, j) *= 3;
        }
        first(k, k) = 6;
        first(k, k + 7) = 10;
        first(k, 30 + k) = 15;
    }
    Setting setting;
    setting.force(Route::sparse_elimination);
    setting.force(Route::tall_array);
    setting.forbid(Route::sweep);
    setting.context.tuning.thin_array = 1;
    const std::vector<SparseMatrix> maps{SparseMatrix(first), SparseMatrix(second)};
    EXPECT_EQ(compute_homology(maps, setting.context)[1], (AbelianGroup{0, dense_form(second).torsion}));
    EXPECT_NE(setting.stats.proof.find("neighbouring map"), std::string::npos) << setting.stats.proof;
}

TEST(Coreless, ResumesFromItsRecordsAndAgreesOnAnyThreadsAndRanks) {
    Random random(7);
    const SparseMatrix a(random_dominant(random, 300, 2, 1, false));
    for (const Route route : {Route::iteration, Route::modular_core, Route::integer_core}) {
        const auto run = [&](const auto& change) {
            Forced setting(0, route);
            setting.context.tuning.parallel_nanoseconds = 0;
            setting.context.tuning.least_divided_entries = 1;
            change(setting.options);
            Massager result = logged_massager(a, setting.context);
            EXPECT_TRUE(route == Route::integer_core || setting.has_finished(route));
            return std::pair(std::move(result), setting.count(Event::lifted_digit));
        };
        const auto alone = run([](Options& options) { options.threads = 1; });
        EXPECT_EQ(run([](Options& options) { options.threads = 3; }), alone);
        on_ranks(3, [&](Transport& transport) {
            Ranks ranks(transport);
            ranks.run([&] {
                EXPECT_EQ(run([&](Options& options) {
                              options.ranks = &ranks;
                              options.threads = 1;
                          }),
                          alone);
            });
        });
        std::string folder = (std::filesystem::temp_directory_path() / "smith-coreless-XXXXXX").string();
        ASSERT_NE(mkdtemp(folder.data()), nullptr);
        for (const bool resumes : {false, true}) {
            Checkpoint checkpoint(folder, "job", 0);
            const auto [massager, digits] = run([&](Options& options) { options.checkpoint = &checkpoint; });
            EXPECT_EQ(massager, alone.first);
            EXPECT_EQ(digits, resumes ? 0 : alone.second);
        }
        std::filesystem::remove_all(folder);
    }
}

}  // namespace smith::detail
