// The steps whose cuts follow the number of threads.
#include <gtest/gtest.h>

#include "arith/half_gcd.hpp"
#include "arith/product.hpp"
#include "arith/scans.hpp"
#include "backend/exact_product.hpp"
#include "bench/rehearsal.hpp"
#include "support/matrices.hpp"
#include "support/settings.hpp"

namespace smith::detail {

using namespace testing;

TEST(ExactProduct, IsTheSameInTheTilesOfAnyTeam) {
    Random random(3);
    Grid<double> source(203, 203);
    for (std::size_t k = 0; k < source.rows() * source.cols(); ++k)
        source(k / source.cols(), k % source.cols()) = static_cast<double>(random.between(-999, 999));
    for (const Transposed transposed : {Transposed::neither, Transposed::left, Transposed::right}) {
        const View<const double> a = source.view().block(0, 0, 201, 201);
        const View<const double> b = source.view().block(2, 1, 201, 201);
        Setting setting;
        Grid<double> expected(201, 201);
        add_real_product(expected.view(), -1, a, b, transposed, setting.context);
        for (const int threads : {3, 32}) {
            setting.options.threads = threads;
            const Rehearsal rehearsal;
            Grid<double> c(201, 201);
            add_exact_product(c.view(), -1, a, b, transposed, setting.context);
            for (std::size_t i = 0; i < c.rows(); ++i)
                ASSERT_TRUE(std::equal(c.row(i), c.row(i) + c.cols(), expected.row(i)));
        }
    }
}

TEST(Product, JoinsTheLargestSumsOfChunksAlongDiagonals) {
    Setting setting;
    // Chunks of 25 bits, from a few to just past the longest diagonal.
    for (const std::size_t bits : {101, 125, 256 * 25, 256 * 25 + 1}) {
        const Integer x = power(2, bits) - 1;
        const Matrix a{{x}, {-x}};
        const Matrix b{{x, -x, 5}};
        EXPECT_EQ(multiply_by_chunks(a, b, setting.context), a * b) << bits;
    }
}

TEST(Scans, SeeEveryValue) {
    Setting setting;
    setting.options.threads = 3;
    setting.context.tuning.parallel_nanoseconds = 0;
    const Integer g = power(6, 100);
    for (std::size_t place = 0; place < 9; ++place) {
        std::vector<Integer> values(10, 7 * g);
        values[place] = -power(2, 400) * 9;
        values[(place + 4) % 9] = 0;
        values.back() = 8 * power(3, 100);
        EXPECT_EQ(shared_content(5 * g, values, setting.context), 72);
        EXPECT_EQ(max_bit_length(values, setting.context), 404U);
    }
}

TEST(HalfGcd, TakesUnimodularStepsToTheLengthAskedFor) {
    Random random(5);
    Setting setting;
    const auto drawn = [&](std::size_t bits) { return abs(random_matrix(random, 1, 1, bits)(0, 0)); };
    for (std::size_t trial = 0; trial < 60; ++trial) {
        // Planted quotients, some of them huge, on top of a planted gcd.
        Integer a = drawn(1 + random.below(9000)) + 1;
        Integer b = trial % 4 == 0 ? 0 : mod(drawn(9000), a);
        while (bit_length(a) < 20000) {
            const std::size_t bits = trial % 3 != 0 && random.below(400) == 0 ? random.below(5000) : random.below(9);
            b = std::exchange(a, a * (drawn(bits + 1) + 1) + b);
        }
        const std::size_t bits = random.below(20000);
        const Remainders r = remainders_near(a, b, bits, setting.context);
        const auto& [s, t, u, v] = r.steps;
        ASSERT_EQ(abs(s * v - t * u), 1);
        ASSERT_EQ(s * a + t * b, r.a);
        ASSERT_EQ(u * a + v * b, r.b);
        ASSERT_TRUE(r.a >= r.b && r.b >= 0);
        ASSERT_LE(bit_length(r.b), bits + 1);
        ASSERT_GE(bit_length(r.a), bits);
    }
}

}  // namespace smith::detail
