// The sparse route over Z/m, against the dense one and the defining identities.
#include <gtest/gtest.h>

#include <algorithm>

#include "base/fmpz.hpp"
#include "base/shape.hpp"
#include "logged/logged.hpp"
#include "plan/storage.hpp"
#include "support/matrices.hpp"
#include "support/settings.hpp"
#include "zmod/zmod.hpp"

namespace smith::detail {
namespace {

using Entries = std::vector<SparseMatrix::Entry>;

Matrix least_entries(Matrix a, const Integer& m) {
    for (Integer& x : a.entries()) reduce(x, m);
    return a;
}

/// Up to three components, each with a content and some entries of its own size.
SparseMatrix scattered_matrix(Random& random, std::size_t rows, std::size_t cols, const Integer& m) {
    Entries entries;
    const std::size_t parts = 1 + random.below(3);
    for (std::size_t part = 0; part < parts && parts <= std::min(rows, cols); ++part) {
        const Integer content = random.below(2) == 0 ? 1 : random.between(2, 6);
        const std::size_t kind = random.below(4);
        for (std::size_t k = (1 + random.below(4)) * std::max(rows, cols) / parts; k > 0; --k) {
            const Integer value = kind == 0   ? Integer(2 * random.between(0, 1) - 1)
                                  : kind == 1 ? Integer(random.between(-4, 4))
                                  : kind == 2 ? Integer(random.between(2, 3) * random.between(1, 9))
                                              : random.integer_below(3 * m) - m;
            entries.push_back({parts * random.below(rows / parts) + part, parts * random.below(cols / parts) + part,
                               content * value});
        }
    }
    return {rows, cols, entries};
}

/// Calls check(a, m, context) on square, wide and tall matrices, with each kind of sparse step forced in turn.
template <class Check>
void for_sparse_cases(const Check& check) {
    std::uint64_t seed = 0;
    for (const Integer& m :
         {Integer(2), Integer(12), Integer(360), Integer(65521), power(2, 61) - 1, power(2, 64), power(30, 20)}) {
        for (std::size_t trial = 0; trial < 36; ++trial) {
            testing::Setting setting(++seed);
            Random random(seed);
            const std::size_t rows = random.below(trial % 3 == 1 ? 9 : 40);
            const std::size_t cols = random.below(trial % 3 == 2 ? 9 : 40);
            Tuning& tuning = setting.context.tuning;
            tuning.routes[Route::sparse_elimination] = Choice::always;
            tuning.untrimmed_lines = 0;
            tuning.spare_vectors = 1;
            if (trial % 4 != 0) tuning.sparse_least_area = 0;
            if (trial % 4 != 0) tuning.sparse_patience = 100;
            tuning.routes[Route::sweep] = trial % 4 == 3 ? Choice::always : Choice::never;
            SCOPED_TRACE("seed " + std::to_string(seed) + " modulo " + m.to_string());
            check(scattered_matrix(random, rows, cols, m), m, setting.context);
        }
    }
}

Transform dense_claim(const SparseTransform& t) {
    const auto dense = [](const std::optional<SparseMatrix>& x) {
        return x ? std::optional(x->dense()) : std::nullopt;
    };
    return {t.S, dense(t.U), dense(t.V), dense(t.Uinv), dense(t.Vinv)};
}

/// That of a cycle with n vertices, whose factors are 1, ..., 1, n, 0.
SparseMatrix cycle_laplacian(std::size_t n) {
    Entries entries;
    for (std::size_t i = 0; i < n; ++i)
        entries.insert(entries.end(), {{i, i, 2}, {i, (i + 1) % n, -1}, {(i + 1) % n, i, -1}});
    return {n, n, entries};
}

TEST(LoggedModular, MultipliersSatisfyTheirIdentities) {
    for_sparse_cases([](const SparseMatrix& a, const Integer& m, Context& context) {
        const std::vector<Integer> factors = dense_transform_modulo(a.dense(), m, {}, context).S;
        for (const Multipliers wanted : {Multipliers{true, true, true, true},
                                         {.U = true, .V = true},
                                         {.V = true, .Uinv = true},
                                         {.U = true, .Vinv = true},
                                         {.Uinv = true, .Vinv = true}}) {
            const SparseTransform t = logged_transform(a, *scalars_of(Ring::modulo(m)), wanted, context).value();
            const Transform dense = dense_claim(t);
            EXPECT_EQ(t.S, factors);
            EXPECT_TRUE(t.U.has_value() == wanted.U && t.V.has_value() == wanted.V &&
                        t.Uinv.has_value() == wanted.Uinv && t.Vinv.has_value() == wanted.Vinv);
            EXPECT_EQ(verify_modulo(a.dense(), dense, m).failure, "");
            EXPECT_EQ(sparse_verify_modulo(a, t, m).failure, "");
            for (const auto& x : {dense.U, dense.V, dense.Uinv, dense.Vinv})
                EXPECT_TRUE(!x || *x == least_entries(*x, m));
        }
        EXPECT_EQ(transform(a, Ring::modulo(m), {}).S, factors);
        const Matrix v =
            logged_transform(a, *scalars_of(Ring::modulo(m)), {.V = true}, context).value().V.value().dense();
        EXPECT_EQ(smith_form_modulo(v, m).diagonal(), std::vector<Integer>(a.cols(), 1));
        const Matrix image = a.dense() * v;
        for (std::size_t k = 0; k < image.entries().size(); ++k) {
            const std::size_t j = k % a.cols();
            EXPECT_TRUE(divides(gcd(j < factors.size() ? factors[j] : 0, m), image.entries()[k]));
        }
    });
}

TEST(LoggedModular, HowellFormIsThatOfTheDenseRoute) {
    for_sparse_cases([](const SparseMatrix& a, const Integer& m, Context& context) {
        const SparseMatrix expected(dense_howell_form(a.dense(), m, context));
        EXPECT_EQ(logged_normal_form(a, *scalars_of(Ring::modulo(m)), context), expected);
        context.tuning.routes[Route::sparse_elimination] = Choice::never;
        EXPECT_EQ(logged_normal_form(a, *scalars_of(Ring::modulo(m)), context), expected);
    });
}

TEST(LoggedModular, KernelIsThatOfTheDenseRoute) {
    for_sparse_cases([](const SparseMatrix& a, const Integer& m, Context& context) {
        const ModularKernel expected = dense_kernel_modulo(a.dense(), m, context);
        const SparseModularKernel kernel = logged_kernel(a, *scalars_of(Ring::modulo(m)), context);
        ASSERT_EQ(kernel.orders, expected.orders);
        Matrix x = kernel.generators.dense();
        EXPECT_EQ(x, least_entries(x, m));
        EXPECT_EQ(dense_howell_form(x.transposed(), m, context),
                  dense_howell_form(expected.generators.transposed(), m, context));
        for (std::size_t k = 0; k < x.entries().size(); ++k) x.entries()[k] *= kernel.orders[k % x.cols()];
        EXPECT_EQ(least_entries(x, m), Matrix(x.rows(), x.cols()));
    });
}

TEST(LoggedModular, SolvesWhatTheDenseRouteSolves) {
    std::size_t refusals = 0;
    for_sparse_cases([&](const SparseMatrix& a, const Integer& m, Context& context) {
        Matrix b = a.dense() * testing::random_matrix(context.random(), a.cols(), 3, 70);
        for (std::size_t change = 0; change < 2 && a.rows() != 0; ++change) {
            const std::optional<Matrix> x = logged_solution(a, *scalars_of(Ring::modulo(m)), b, context).X;
            EXPECT_EQ(x.has_value(), change == 0 || dense_solution_modulo(a.dense(), b, m, context).has_value());
            EXPECT_TRUE(!x || (least_entries(a.dense() * *x, m) == least_entries(b, m) && *x == least_entries(*x, m)));
            refusals += x ? 0 : 1;
            b(context.random().below(b.rows()), 1) += context.random().between(1, 6);
        }
    });
    EXPECT_GT(refusals, 50);
}

TEST(LoggedModular, SparseVerifierFindsTheInvertibleMatrices) {
    // Any invertible V is a multiplier of the zero matrix.
    std::size_t invertible = 0;
    constexpr std::size_t trials = 240;
    for (std::size_t seed = 0; seed < trials; ++seed) {
        Random random(seed);
        const std::size_t n = 2 + random.below(70);
        const Integer m = std::vector<Integer>{7, 6, 35, 101 * 103}[seed % 4];
        Entries entries;
        for (std::size_t i = 0; i + 1 < n; i += 2) {
            // Blocks of determinant -5 and 1 with no entry 1 or -1. The first has no unit modulo 6.
            const bool is_first = m != 35;
            entries.insert(entries.end(), {{i, i, 2}, {i, i + 1, 3}, {i + 1, i, 3}, {i + 1, i + 1, is_first ? 2 : 5}});
        }
        if (n % 2 == 1) entries.push_back({n - 1, n - 1, 1});
        for (std::size_t k = random.below(2 * n); k > 0; --k)
            entries.push_back({random.below(n), random.below(n), random.between(-2, 2) * (m == 6 && k > 1 ? 3 : 1)});
        const SparseMatrix v(n, n, entries);
        const bool expected = gcd(testing::oracle_determinant(v.dense()), m) == 1;
        const SparseTransform t{{0}, SparseMatrix(Matrix{{1}}), v, {}, {}};
        EXPECT_EQ(sparse_verify_modulo({1, n, {}}, t, m).failure, expected ? "" : "V is not invertible") << seed;
        EXPECT_EQ(verify_modulo(Matrix(1, n), dense_claim(t), m).passed(), expected) << seed;
        invertible += expected ? 1 : 0;
    }
    EXPECT_GT(invertible, trials / 4);
    EXPECT_LT(invertible, trials - trials / 8);
}

TEST(LoggedModular, LargeMatrixStaysSparse) {
    constexpr std::size_t n = 15'000;
    const Options options{.max_memory = 100'000'000};
    const SparseMatrix a = cycle_laplacian(n);
    SparseTransform t = sparse_transform_modulo(a, 63, {.V = true, .Uinv = true}, options);
    EXPECT_EQ(std::vector(t.S.end() - 3, t.S.end()), (std::vector<Integer>{1, 3, 0}));
    EXPECT_EQ(sparse_verify_modulo(a, t, 63, options).failure, "");
    t.S[n - 2] = 9;
    EXPECT_EQ(sparse_verify_modulo(a, t, 63, options).failure, "A V is not Uinv S");
    EXPECT_EQ(sparse_kernel_modulo(a, 63, options).orders, (std::vector<Integer>{3, 63}));
    const SparseMatrix h = sparse_howell_form(a, 63, Side::columns, options);
    EXPECT_EQ(smith_form_modulo(h, 63, options), (SmithForm{n, n - 1, n - 1, {3}}));
    Matrix b(n, 1);
    b(0, 0) = 1;
    b(1, 0) = -1;
    EXPECT_FALSE(sparse_solve_modulo(a, b, 63, options));
    std::swap(b(1, 0), b(3, 0));
    EXPECT_TRUE(sparse_solve_modulo(a, b, 63, options));
    EXPECT_THROW(sparse_transform_modulo(a, 63, {.U = true, .V = true}, {.max_memory = 20'000'000}), ResourceError);
}

TEST(LoggedModular, DenseFunctionsTakeTheRouteToo) {
    const Matrix a = cycle_laplacian(300).dense();
    const Integer m = power(6, 40);
    Stats stats;
    const auto was_sparse = [&] {
        return std::ranges::any_of(std::exchange(stats, {}).phases,
                                   [](const auto& phase) { return phase.name == "sparse elimination"; });
    };
    const Options options{.stats = &stats};
    EXPECT_EQ(transform_modulo(a, m, {.V = true}, options).S[298], 12);
    EXPECT_TRUE(was_sparse());
    EXPECT_EQ(kernel_modulo(a, m, options).orders, (std::vector<Integer>{12, m}));
    EXPECT_TRUE(was_sparse());
    EXPECT_EQ(howell_form(a, m, Side::rows, options)(298, 298), 12);
    EXPECT_TRUE(was_sparse());
    EXPECT_TRUE(solve_modulo(a, select_columns(a, {5}), m, options));
    EXPECT_TRUE(was_sparse());
}

TEST(LoggedModular, PlannerWeighsTheModulusAndTheMemory) {
    testing::Setting setting;
    const auto is_sparse = [&](std::size_t n, const Integer& m) {
        return suits_sparse_elimination({n, n, 20 * n}, Ring::modulo(m), setting.context);
    };
    EXPECT_FALSE(is_sparse(600, 2));
    EXPECT_TRUE(is_sparse(600, power(2, 200)));
    EXPECT_TRUE(is_sparse(20'000, 2));
    // Residues that are far from 0 make few pivots over the integers.
    Entries entries;
    for (std::size_t k = 0; k < 12'000; ++k) entries.push_back({k / 6, k * 331 % 2000, 1000});
    const SparseMatrix a(2000, 2000, entries);
    EXPECT_EQ(choose_storage(a, Ring::modulo(65521), Answer::vectors, setting.context), Route::dense);
    EXPECT_EQ(choose_storage(a, Ring::modulo(1001), Answer::vectors, setting.context), Route::sparse_elimination);
    setting.options.max_memory = 2'000'000;
    EXPECT_TRUE(is_sparse(600, 2));
}

TEST(LoggedModular, RefusesBadArguments) {
    const SparseMatrix a = cycle_laplacian(100);
    EXPECT_THROW(sparse_transform_modulo(a, 1), InputError);
    EXPECT_THROW(sparse_howell_form(a, 0), InputError);
    EXPECT_THROW(sparse_kernel_modulo(a, -3), InputError);
    EXPECT_THROW(sparse_solve_modulo(a, Matrix(100, 1), 1), InputError);
    EXPECT_THROW(sparse_solve_modulo(a, Matrix(99, 1), 5), InputError);
    EXPECT_THROW(sparse_verify_modulo(a, {}, 1), InputError);
}

}  // namespace
}  // namespace smith::detail
