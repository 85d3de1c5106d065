#include "direct/diagonalise.hpp"

#include <gtest/gtest.h>

#include <bit>
#include <vector>

#include "base/random.hpp"

namespace smith::detail {
namespace {

/// F_2[x] up to degree 63, with a bit for each coefficient.
struct BinaryPolynomials {
    using Element = std::uint64_t;

    static std::uint64_t size(Element x) { return static_cast<std::uint64_t>(std::bit_width(x)) - 1; }

    static Element quotient(Element x, Element y) {
        Element q = 0;
        while (x != 0 && size(x) >= size(y)) {
            q |= Element{1} << (size(x) - size(y));
            x ^= y << (size(x) - size(y));
        }
        return q;
    }

    static bool subtract_product(Element& x, Element q, Element y) {
        for (int k = 0; k < 64; ++k) x ^= (q >> k & 1) != 0 ? y << k : 0;
        return q == 0 || y == 0 || size(q) + size(y) < 64;
    }
};

using Polynomials = Grid<std::uint64_t>;

/// Modulo x^64.
Polynomials binary_product(View<const std::uint64_t> a, View<const std::uint64_t> b) {
    Polynomials c(a.rows(), b.cols());
    for (std::size_t i = 0; i < c.rows(); ++i) {
        for (std::size_t j = 0; j < c.cols(); ++j) {
            for (std::size_t k = 0; k < a.cols(); ++k) BinaryPolynomials::subtract_product(c(i, j), a(i, k), b(k, j));
        }
    }
    return c;
}

bool is_invertible(View<const std::uint64_t> a) {
    Polynomials copy(a);
    const BinaryPolynomials ring;
    bool has_units = Diagonaliser(copy.view(), a.rows(), a.cols(), ring).run() == a.rows();
    for (std::size_t k = 0; k < a.rows(); ++k) has_units = has_units && copy(k, k) == 1;
    return has_units;
}

}  // namespace

TEST(Diagonaliser, TakesPolynomialsAndGivesMultipliers) {
    Random random(1);
    const BinaryPolynomials ring;
    for (int trial = 0; trial < 200; ++trial) {
        const std::size_t m = 1 + random.below(4);
        const std::size_t n = 1 + random.below(4);
        Polynomials a(m, n);
        Polynomials all(m + n, n + m);
        for (std::size_t i = 0; i < m; ++i) {
            for (std::size_t j = 0; j < n; ++j) all(i, j) = a(i, j) = i == 2 ? a(0, j) ^ 2 * a(1, j) : random.below(8);
            all(i, n + i) = 1;
        }
        for (std::size_t j = 0; j < n; ++j) all(m + j, j) = 1;
        const std::size_t rank = Diagonaliser(all.view(), m, n, ring).run().value();
        const auto u = all.view().block(0, n, m, m);
        const auto v = all.view().block(m, 0, n, n);
        const Polynomials d = binary_product(binary_product(u, a.view()).view(), v);
        for (std::size_t k = 0; k < m * n; ++k) {
            ASSERT_EQ(d(k / n, k % n), all(k / n, k % n));
            ASSERT_EQ(d(k / n, k % n) != 0, k / n == k % n && k / n < rank);
        }
        EXPECT_TRUE(is_invertible(u) && is_invertible(v));
    }
}

}  // namespace smith::detail
