#include "verify/exact.hpp"

#include <gtest/gtest.h>

#include "lattice/samples.hpp"
#include "smith/error.hpp"
#include "verify/prime_field.hpp"

namespace smith::testing {
namespace {

namespace exact = detail::exact;

/// Steps of one entry, of a few, and of the whole.
template <class Test>
void at_every_step_size(const Test& test) {
    for (const double nanoseconds : {1.0, 100.0, 3000.0, exact::Steps::usual_nanoseconds}) {
        SCOPED_TRACE(nanoseconds);
        detail::Context context(default_options);
        exact::Steps steps(context, nanoseconds);
        test(steps);
    }
}

/// Also with zeros that force exchanges of rows, and with the verifier's own primes.
std::vector<Matrix> square_samples() {
    Random random(5);
    const Integer p = exact::prime_after(0);
    const Integer q = exact::prime_after(exact::prime_after(0));
    std::vector<Matrix> samples{Matrix{{p}}, Matrix{{p - 1}}, Matrix{{0, p}, {q, 1}}, Matrix{{p * p + 1, 1}, {1, 0}},
                                Matrix(2, 2)};
    for (std::size_t n = 1; n <= 14; ++n) {
        samples.push_back(random_matrix(random, n, n, 1));
        samples.push_back(random_matrix(random, n, n, 130));
        samples.push_back(random_unimodular(random, n));
    }
    return samples;
}

TEST(VerifyExact, Products) {
    Random random(6);
    Matrix a = random_matrix(random, 9, 13, 5);
    a(4, 2) = detail::power(3, 500);
    const Matrix b = random_matrix(random, 13, 7, 100);
    at_every_step_size([&](exact::Steps& steps) {
        EXPECT_EQ(exact::times(a, b, steps), a * b);
        EXPECT_EQ(exact::times(Matrix(2, 0), Matrix(0, 3), steps), Matrix(2, 3));
    });
}

TEST(VerifyExact, Determinants) {
    at_every_step_size([](exact::Steps& steps) {
        for (const Matrix& a : square_samples()) {
            const Integer expected = oracle_determinant(a);
            EXPECT_EQ(exact::determinant_of(a, steps), expected) << a;
            EXPECT_EQ(exact::determinant_is(a, 1, steps), detail::abs(expected) == 1) << a;
            EXPECT_TRUE(expected == 0 || exact::determinant_is(a, detail::abs(expected), steps)) << a;
        }
    });
}

TEST(VerifyExact, QuotientsAreFoundExactlyWhenIntegral) {
    at_every_step_size([](exact::Steps& steps) {
        Random random(7);
        for (const Matrix& a : square_samples()) {
            const Integer determinant = detail::abs(oracle_determinant(a));
            const Matrix identity = Matrix::identity(a.rows());
            Matrix x = random_matrix(random, a.rows(), 3, 4);
            x(0, 1) = -detail::power(7, 100);
            EXPECT_EQ(exact::left_quotient(a, a * x, steps), determinant == 0 ? std::nullopt : std::optional(x)) << a;
            const std::optional<Matrix> inverse = exact::left_quotient(a, identity, steps);
            EXPECT_EQ(inverse.has_value(), determinant == 1) << a;
            EXPECT_TRUE(!inverse || a * *inverse == identity) << a;
        }
    });
}

TEST(VerifyExact, PrimitiveMeansAllFactorsAreOne) {
    Random random(4);
    std::vector<Matrix> samples = sample_matrices(4, 80, 6);
    for (int i = 0; i < 200; ++i) samples.push_back(random_matrix(random, 3 + random.below(2), 3, 2 + i % 2 * 3));
    samples.push_back(Matrix{{6}, {10}, {15}});
    samples.push_back(Matrix{{exact::prime_after(0)}, {0}});
    at_every_step_size([&](exact::Steps& steps) {
        for (const Matrix& a : samples) {
            EXPECT_EQ(exact::is_primitive(a, steps), oracle_diagonal(a) == std::vector<Integer>(a.cols(), 1)) << a;
        }
    });
}

/// Large enough for a column to be replaced, and so ill conditioned that the bound takes several passes.
TEST(VerifyExact, IllConditionedDeterminants) {
    constexpr std::size_t n = 70;
    detail::Context context(default_options);
    exact::Steps steps(context);
    Random random(8);
    for (const std::size_t bits : {2, 12}) {
        Matrix lower = random_matrix(random, n, n, bits), upper = random_matrix(random, n, n, 20);
        for (std::size_t i = 0; i < n; ++i) {
            for (std::size_t j = i; j < n; ++j) lower(i, j) = upper(j, i) = i == j ? 1 : 0;
        }
        for (const Integer& d : {Integer(1), Integer(-1), Integer(0), Integer(6), Integer(exact::prime_after(0) + 1)}) {
            upper(30, 30) = d;
            const Matrix a = lower * upper;
            EXPECT_EQ(exact::is_primitive(a, steps), detail::abs(d) == 1) << d;
            if (d < 2) continue;
            EXPECT_TRUE(exact::determinant_is(a, d, steps)) << d;
            EXPECT_FALSE(exact::determinant_is(a, d / 2, steps)) << d;
        }
    }
}

/// Each of these would be one long call to FLINT, with too few polls around it for the stop to come.
TEST(VerifyExact, LongWorkIsInterrupted) {
    constexpr int polls_before_stop = 8;
    const auto expect_interrupted = [](const auto& work) {
        int polls = 0;
        const Options options{.threads = 2, .should_stop = [&] { return ++polls > polls_before_stop; }};
        detail::Context context(options);
        exact::Steps steps(context, 1e7);
        EXPECT_THROW(work(steps), Interrupted);
    };
    Random random(8);
    const Matrix long_entries = random_matrix(random, 60, 60, 20'000);
    const Matrix square = random_matrix(random, 400, 400, 8);
    const Matrix tall = random_matrix(random, 61, 60, 2000);
    expect_interrupted([&](exact::Steps& steps) { exact::times(long_entries, long_entries, steps); });
    expect_interrupted([&](exact::Steps& steps) { exact::left_quotient(long_entries, tall.transposed(), steps); });
    expect_interrupted([&](exact::Steps& steps) { exact::determinant_of(square, steps); });
    expect_interrupted([&](exact::Steps& steps) { exact::is_primitive(tall, steps); });
}

}  // namespace
}  // namespace smith::testing
