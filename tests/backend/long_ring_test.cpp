#include "backend/long_ring.hpp"

#include <gtest/gtest.h>

#include "support/matrices.hpp"
#include "support/settings.hpp"

namespace smith::detail {
namespace {

using testing::Setting;

/// The largest and the smallest of each length.
std::vector<Integer> moduli_of_every_length() {
    std::vector<Integer> moduli{2};
    for (std::size_t bits = 2; bits <= 64; ++bits) {
        for (const int offset : {-1, 0}) moduli.push_back(power(2, bits) + offset);
    }
    return moduli;
}

::testing::AssertionResult is_residue_of(Long x, const Integer& value, const Integer& m) {
    if (divides(m, value - x) && 2 * abs(Integer(x)) <= m) return ::testing::AssertionSuccess();
    return ::testing::AssertionFailure() << x << " for " << value << " modulo " << m;
}

TEST(LongRing, ScalarsAgreeWithBigIntegers) {
    Setting setting;
    Random random(1);
    for (const Integer& m : moduli_of_every_length()) {
        const Zmod<Long> ring(m, setting.context);
        std::vector<Integer> values{0, 1, -1, m / 2, -(m / 2), m, power(2, 63), -power(2, 64), power(2, 192) - 1};
        for (const std::size_t bits : {61, 64, 130}) values.push_back(-random.integer_below(power(2, bits)));
        for (const Integer& x : values) {
            const Long u = ring.from_integer(x);
            ASSERT_TRUE(is_residue_of(u, x, m));
            ASSERT_TRUE(is_residue_of(ring.negative(u), -x, m));
            for (const Integer& y : values) {
                const Long v = ring.from_integer(y);
                Long sum = u;
                ring.combine(&sum, &v, 1, u, v);
                ASSERT_TRUE(is_residue_of(sum, x * x + y * y, m));
                ASSERT_TRUE(is_residue_of(ring.times(u, v), x * y, m));
            }
        }
    }
}

TEST(LongRing, FindsTheFirstUnit) {
    Setting setting;
    Random random(2);
    for (const Integer& m : {Integer(614889782588491410), power(2, 64), power(6, 24), power(2, 64) - 1}) {
        const Zmod<Long> ring(m, setting.context);
        std::vector<Long> row;
        Long unit = 1;
        while (row.size() < 300) {
            const Long x = ring.from_integer(random.integer_below(m));
            if (gcd(x, m) == 1) unit = x;
            if (gcd(x, m) != 1) row.push_back(x);
        }
        EXPECT_EQ(ring.first_unit(row.data(), row.size()), row.size());
        row[250] = unit;
        EXPECT_EQ(ring.first_unit(row.data(), row.size()), 250);
        EXPECT_TRUE(is_residue_of(ring.times(unit, ring.inverse(unit)), 1, m));
    }
}

/// By the processor's own table, by products of doubles, and by the portable twin of the kernel for long words.
struct LongProducts : ::testing::TestWithParam<std::uint64_t> {
    Setting setting{GetParam()};
};
INSTANTIATE_TEST_SUITE_P(Tables, LongProducts, ::testing::Values(0, 1, 2));

TEST_P(LongProducts, AreExactWhereAllDigitsAreLargest) {
    constexpr std::size_t depth = 768;
    for (const Integer& m : moduli_of_every_length()) {
        const Zmod<Long> ring(m, setting.context);
        // For each width that a cut might take: the largest top digit, and odd lower ones next to their bound.
        std::vector<Long> extremes{ring.from_integer(m / 2), -1};
        for (const std::size_t count : {2, 3}) {
            for (std::size_t width = bit_length(m / 2) / count; width <= bit_length(m / 2) / count + 1; ++width) {
                Integer x = m / 2 / power(2, width * (count - 1)) - 1;
                for (std::size_t k = 1; k < count; ++k) x = x * power(2, width) + power(2, width) / 2 - 1;
                extremes.push_back(ring.from_integer(x));
            }
        }
        const std::size_t n = extremes.size();
        Grid<Long> a(n, depth);
        for (std::size_t i = 0; i < n; ++i) std::fill_n(a.row(i), depth, extremes[i]);
        for (const std::size_t terms : {std::size_t{3}, std::size_t{95}, std::size_t{191}, depth - 1}) {
            Grid<Long> c(n, n);
            const View<const Long> left = a.view().col_range(0, terms);
            ring.subtract_product(c.view(), left, ring.operand(left, Layout::transposed));
            for (std::size_t index = 0; index < n * n; ++index) {
                const Integer expected = -Integer(terms) * extremes[index / n] * extremes[index % n];
                ASSERT_TRUE(is_residue_of(c(index / n, index % n), expected, m));
            }
        }
    }
}

TEST_P(LongProducts, CoverSeveralTiles) {
    Random random(3);
    for (const std::size_t bits : {31, 40, 52, 53, 64}) {
        const Integer m = power(2, bits) - 5;
        const Zmod<Long> ring(m, setting.context);
        const auto words = [&](const Matrix& a) {
            Grid<Long> result(a.rows(), a.cols());
            for (std::size_t i = 0; i < a.rows(); ++i) {
                for (std::size_t j = 0; j < a.cols(); ++j) result(i, j) = ring.from_integer(a(i, j));
            }
            return result;
        };
        for (const auto& [rows, depth, cols] : {std::array{391, 100, 3}, {2, 401, 389}}) {
            const Matrix a = testing::random_matrix(random, rows, depth, 64);
            const Matrix b = testing::random_matrix(random, depth, cols, 64);
            const Matrix c = testing::random_matrix(random, rows, cols, 64);
            const Matrix product = a * b;
            Grid<Long> result = words(c);
            ring.subtract_product(result.view(), words(a).view(), ring.operand(words(b).view(), Layout::plain));
            for (std::size_t i = 0; i < c.rows(); ++i) {
                for (std::size_t j = 0; j < c.cols(); ++j)
                    ASSERT_TRUE(is_residue_of(result(i, j), c(i, j) - product(i, j), m));
            }
        }
    }
}

}  // namespace
}  // namespace smith::detail
