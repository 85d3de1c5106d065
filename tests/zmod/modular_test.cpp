#include "smith/modular.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "base/flint_matrix.hpp"
#include "base/shape.hpp"
#include "drivers/form.hpp"
#include "support/matrices.hpp"
#include "support/settings.hpp"
#include "zmod/zmod.hpp"

namespace smith::detail {
namespace {

using testing::Setting;

/// Each as factors, not always prime, from which divisors are drawn. They reach every ring, and each of its limits.
const std::vector<std::vector<Integer>>& factored_moduli() {
    const auto repeated = [](const Integer& p, std::size_t count) { return std::vector<Integer>(count, p); };
    static const std::vector<std::vector<Integer>> moduli{
        {2},
        {2, 3},
        {2, 2, 2, 3, 3, 5},
        repeated(2, 15),
        {65521},
        repeated(2, 24),
        {2147483647},
        repeated(2, 32),
        {1000003, 1000033},
        {2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47},
        {power(2, 62) - 57},
        repeated(3, 40),
        {3, 5, 17, 257, 641, 65537, 6700417},
        repeated(2, 64),
        {274177, 67280421310721},
        {4, 4, 9, power(2, 61) - 1, power(2, 89) - 1, power(2, 89) - 1},
    };
    return moduli;
}

Matrix modulo(Matrix a, const Integer& m) {
    for (Integer& x : a.entries()) reduce(x, m);
    return a;
}

struct Planted {
    Integer m;
    Matrix a;
    /// With 0 for m.
    std::vector<Integer> factors;
};

/// A chain of divisors that rises in about `steps` places, hidden by unimodular matrices and multiples of m.
Planted plant(Random& random, std::vector<Integer> primes, std::size_t rows, std::size_t cols, std::size_t steps) {
    Planted planted{product(primes), {}, {}};
    const std::size_t size = std::min(rows, cols);
    for (Integer factor = 1; planted.factors.size() < size; planted.factors.push_back(mod(factor, planted.m))) {
        for (std::size_t k = random.below(size) < steps ? 1 + random.below(primes.size() / 2 + 1) : 0;
             k > 0 && !primes.empty(); --k) {
            std::swap(primes.back(), primes[random.below(primes.size())]);
            factor *= primes.back();
            primes.pop_back();
        }
    }
    planted.a = testing::planted_matrix(random, rows, cols, planted.factors);
    const Integer unit = coprime_part(random.integer_below(planted.m) + 1, planted.m);
    for (Integer& x : planted.a.entries()) x = x * unit + planted.m * random.between(-1, 1);
    return planted;
}

/// Calls check(planted, context) on many small cases for each modulus, and on one that takes several panels.
template <class Check>
void for_planted_cases(const Check& check, std::size_t large = 110) {
    std::uint64_t seed = 0;
    for (const std::vector<Integer>& primes : factored_moduli()) {
        for (std::size_t trial = 0; trial <= 20; ++trial) {
            Setting setting(++seed);
            Random random(seed);
            const std::size_t least = trial < 20 ? 0 : bit_length(product(primes)) > 65 ? large / 3 : large;
            const std::size_t rows = least + random.below(9);
            const Planted planted = plant(random, primes, rows, least + random.below(9), trial < 20 ? trial % 5 : 3);
            SCOPED_TRACE("seed " + std::to_string(seed) + " modulo " + planted.m.to_string());
            check(planted, setting.context);
        }
    }
}

Matrix flint_howell_form(const Matrix& a, const Integer& m) {
    if (a.entries().empty()) return {0, a.cols()};
    FlintMatrix work(pad_rows(index_range(0, a.rows()), std::max(a.rows(), a.cols()), modulo(a, m)));
    const auto rows = static_cast<std::size_t>(fmpz_mat_howell_form_mod(work.get(), raw(m)));
    return select_rows(work.take(), index_range(0, rows));
}

TEST(Modular, FormIsThePlantedOne) {
    for_planted_cases([](const Planted& p, Context& context) {
        EXPECT_EQ(compute_form_over(Ring::modulo(p.m), p.a, context).diagonal(), p.factors);
        context.tuning.direct_limit = 0;
        EXPECT_EQ(compute_form_over(Ring::modulo(p.m), p.a, context).diagonal(), p.factors);
        EXPECT_EQ(compute_form_over(Ring::modulo(p.m), SparseMatrix(p.a), context).diagonal(), p.factors);
    });
}

TEST(Modular, MultipliersSatisfyTheirIdentities) {
    const auto check = [](const Planted& p, Context& context) {
        const Transform t = dense_transform_modulo(p.a, p.m, {true, true, true, true}, context);
        EXPECT_EQ(t.S, p.factors);
        EXPECT_EQ(verify_modulo(p.a, t, p.m).failure, "");
        for (const auto& x : {t.U, t.V, t.Uinv, t.Vinv}) EXPECT_EQ(x.value(), modulo(x.value(), p.m));
        if (p.a.rows() > 10) return;
        for (const bool u : {false, true}) {
            for (const bool v : {false, true}) {
                const Transform pair = dense_transform_modulo(p.a, p.m, {u, v, !u, !v}, context);
                EXPECT_TRUE(pair.U.has_value() == u && pair.Vinv.has_value() != v);
                EXPECT_EQ(verify_modulo(p.a, pair, p.m).failure, "");
            }
        }
    };
    for_planted_cases(check, 100);
}

TEST(Modular, HowellFormAgreesWithFlint) {
    const auto check = [](const Planted& p, Context& context) {
        const Matrix h = dense_howell_form(p.a, p.m, context);
        EXPECT_EQ(h, flint_howell_form(p.a, p.m));
        context.tuning.least_leading_units = 0;
        EXPECT_EQ(dense_howell_form(p.a, p.m, context), h);
        const HermiteTransform t = howell_transform(p.a, p.m);
        EXPECT_EQ(t.H, h);
        EXPECT_EQ(modulo(t.U * p.a, p.m), h);
    };
    for_planted_cases(check, 70);
}

TEST(Modular, HowellFormOfOneRowCanHaveManyRows) {
    const Integer m = power(2, 200);
    Matrix a(1, 200);
    for (std::size_t j = 0; j < a.cols(); ++j) a(0, j) = power(2, 199 - j);
    const Matrix h = howell_form(a, m);
    EXPECT_EQ(h.rows(), 200);
    EXPECT_EQ(h, flint_howell_form(a, m));
    EXPECT_EQ(howell_form(a.transposed(), m, Side::columns), h.transposed());
}

TEST(Modular, KernelHasIndependentGeneratorsOfThePlantedOrders) {
    for_planted_cases([](const Planted& p, Context& context) {
        const ModularKernel kernel = dense_kernel_modulo(p.a, p.m, context);
        std::vector<Integer> orders = p.factors;
        orders.resize(p.a.cols());
        std::erase(orders, 1);
        std::ranges::replace(orders, Integer(0), p.m);
        ASSERT_EQ(kernel.orders, orders);
        EXPECT_EQ(modulo(p.a * kernel.generators, p.m), Matrix(p.a.rows(), orders.size()));
        Matrix killed = kernel.generators;
        for (std::size_t k = 0; k < killed.entries().size(); ++k) killed.entries()[k] *= orders[k % orders.size()];
        EXPECT_EQ(modulo(killed, p.m), Matrix(p.a.cols(), orders.size()));
        std::vector<Integer> span;
        for (const Integer& order : orders) span.insert(span.begin(), p.m / order);
        EXPECT_EQ(smith_form_modulo(kernel.generators, p.m).diagonal(), span);
    });
}

TEST(Modular, SolvesExactlyTheSystemsInTheSpan) {
    std::size_t refusals = 0;
    for_planted_cases([&](const Planted& p, Context& context) {
        Matrix b = p.a * testing::random_matrix(context.random(), p.a.cols(), 2, 70);
        EXPECT_EQ(modulo(p.a * dense_solution_modulo(p.a, b, p.m, context).value(), p.m), modulo(b, p.m));
        if (b.rows() == 0 || b.rows() > 10) return;
        b(0, 1) += context.random().between(1, 6);
        Matrix both(b.rows(), p.a.cols() + 2);
        set_columns(both, {0, 1}, b);
        set_columns(both, index_range(2, both.cols()), p.a);
        const std::optional<Matrix> x = dense_solution_modulo(p.a, b, p.m, context);
        EXPECT_EQ(x.has_value(), flint_howell_form(both.transposed(), p.m) == flint_howell_form(p.a.transposed(), p.m));
        if (x) {
            EXPECT_EQ(modulo(p.a * *x, p.m), modulo(b, p.m));
        }
        refusals += x ? 0 : 1;
    });
    EXPECT_GT(refusals, 50);
}

TEST(Modular, SparseFormAgreesWithTheIntegerOne) {
    Random random(5);
    for (const std::size_t rows : {500, 600}) {
        std::vector<SparseMatrix::Entry> entries;
        for (std::size_t k = 0; k < 5 * rows; ++k) {
            // Two components, of which one has a content.
            const std::size_t part = k % 2;
            entries.push_back({2 * random.below(rows / 2) + part, 2 * random.below(275) + part,
                               random.between(-9, 9) * (part == 0 ? 1 : 6)});
        }
        const SparseMatrix a(rows, 550, entries);
        const std::vector<Integer> integer_factors = smith_form(a).diagonal();
        for (const Integer& m : {Integer(2), Integer(12), Integer(360), power(6, 30)}) {
            std::vector<Integer> expected = integer_factors;
            for (Integer& factor : expected) factor = mod(gcd(factor, m), m);
            Setting setting;
            setting.force(Route::sparse_elimination);
            EXPECT_EQ(compute_form_over(Ring::modulo(m), a, setting.context).diagonal(), expected);
            EXPECT_GT(setting.count(Route::sparse_elimination), 0);
        }
    }
}

TEST(Modular, LargeSparseMatrixStaysSparse) {
    constexpr std::size_t n = 60'000;
    std::vector<SparseMatrix::Entry> cycle;
    for (std::size_t i = 0; i < n; ++i)
        cycle.insert(cycle.end(), {{i, i, 2}, {i, (i + 1) % n, -1}, {(i + 1) % n, i, -1}});
    EXPECT_EQ(smith_form_modulo(SparseMatrix(n, n, cycle), 63, {.max_memory = 200'000'000}),
              (SmithForm{n, n, n - 1, {3}}));
}

TEST(Modular, VerifierNamesWhatIsWrong) {
    const Matrix a{{2, 4}, {6, 8}};
    const Transform right = transform_modulo(a, 12, {true, true, true, true});
    const auto failure = [&](const auto& change) {
        Transform t = right;
        change(t);
        return verify_modulo(a, t, 12).failure;
    };
    EXPECT_EQ(failure([](Transform& t) { t.S = {2, 2}; }), "U A V is not S");
    EXPECT_EQ(failure([](Transform& t) { t.S = {2}; }), "S has 1 entries, not 2");
    EXPECT_EQ(failure([](Transform& t) { t.S = {4, 2}; }), "entry 2 of S is not a multiple of the one before");
    EXPECT_EQ(failure([](Transform& t) {
                  t.S = {2, 8};
              }),
              "entry 2 of S is neither 0 nor a proper divisor of the modulus");
    EXPECT_EQ(failure([](Transform& t) { t.Vinv.value()(0, 0) += 6; }), "V Vinv is not the identity");
    EXPECT_EQ(failure([](Transform& t) { t.U = Matrix(3, 3); }), "U is 3 x 3, not 2 x 2");
    EXPECT_EQ(failure([](Transform& t) { t.V = t.Vinv = {}; }), "a check modulo a number needs V or Vinv");
    // The identity holds, but only because U is a zero divisor.
    EXPECT_EQ(verify_modulo(Matrix{{1}}, {{2}, Matrix{{2}}, Matrix{{1}}, {}, {}}, 12).failure, "U is not invertible");
}

TEST(Modular, RefusesBadArgumentsAndLimits) {
    const Matrix a{{1, 2}};
    for (const Integer m : {1, 0, -5}) {
        EXPECT_THROW(smith_form_modulo(a, m), InputError);
        EXPECT_THROW(transform_modulo(a, m), InputError);
        EXPECT_THROW(howell_form(a, m), InputError);
        EXPECT_THROW(kernel_modulo(a, m), InputError);
        EXPECT_THROW(solve_modulo(a, a, m), InputError);
        EXPECT_THROW(verify_modulo(a, {}, m), InputError);
    }
    EXPECT_THROW(solve_modulo(a, a.transposed(), 5), InputError);
    EXPECT_THROW(transform_modulo(Matrix(1, 5000), 5, {.V = true}, {.max_memory = 10'000'000}), ResourceError);
    EXPECT_THROW(kernel_modulo(Matrix(1, 5000), 5, {.max_memory = 10'000'000}), ResourceError);
    EXPECT_THROW(howell_form(a, 5, Side::rows, {.should_stop = [] { return true; }}), Interrupted);
}

}  // namespace
}  // namespace smith::detail
