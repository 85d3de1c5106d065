#include <gtest/gtest.h>

#include "arith/elimination.hpp"
#include "arith/product.hpp"
#include "arith/rns.hpp"
#include "backend/blas.hpp"
#include "base/primes.hpp"
#include "support/matrices.hpp"
#include "support/settings.hpp"

namespace smith::detail {

using namespace testing;

namespace {

template <int Fault>
void plain_tile(View<double> c, double sign, View<const double> a, View<const double> b, Transposed transposed) {
    for (std::size_t index = 0; index < c.rows() * c.cols(); ++index) {
        const std::size_t i = index / c.cols(), j = index % c.cols();
        for (std::size_t k = 0; k < a.rows(); ++k) {
            c(i, j) += sign * (transposed == Transposed::left ? a(k, i) : a(i, k)) *
                       (transposed == Transposed::right ? b(j, k) : b(k, j));
        }
    }
    if (transposed == Transposed::right) c(7, 3) += Fault / 2.0;
}

template <class Word>
Matrix integers_of(const Grid<Word>& a) {
    Matrix result(a.rows(), a.cols());
    for (std::size_t i = 0; i < result.entries().size(); ++i)
        result.entries()[i] = Zmod<Word>::to_integer(a(i / a.cols(), i % a.cols()));
    return result;
}

Matrix reduced(Matrix a, const Integer& m) {
    for (Integer& entry : a.entries()) reduce(entry, m);
    return a;
}

}  // namespace

TEST(Blas, SelfCheckNoticesOneWrongEntry) {
    EXPECT_TRUE(passes_self_check(plain_tile<0>, 21));
    EXPECT_FALSE(passes_self_check(plain_tile<1>, 21));
    EXPECT_FALSE(passes_self_check(plain_tile<2>, 21));
}

TEST(Blas, OwnKernelsAndBlasGiveTheSameProduct) {
    Random random(1);
    constexpr std::size_t n = 101;
    Grid<double> a(n, n), b(n, n);
    for (std::size_t i = 0; i < n * n; ++i) {
        a(i / n, i % n) = static_cast<double>(random.between(-999, 999));
        b(i / n, i % n) = static_cast<double>(random.between(-999, 999));
    }
    for (const Transposed transposed : {Transposed::neither, Transposed::left, Transposed::right}) {
        for (const double least : {0.0, 1e30}) {
            Setting setting;
            setting.context.tuning.least_blas_multiplications = least;
            setting.context.tuning.tile_height = setting.context.tuning.tile_width = 40;
            Grid<double> c(n, n);
            add_real_product(c.view(), -1, a.view(), b.view(), transposed, setting.context);
            plain_tile<0>(c.view(), 1, a.view(), b.view(), transposed);
            EXPECT_EQ(integers_of(c), Matrix(n, n));
        }
    }
}

TEST(Primes, ComeFromThePapersBound) {
    for (const std::size_t n : {33, 1009, 10007}) {
        const std::size_t p = exact_modulus_bound(n);
        EXPECT_LT(n * (p - 1) * (p - 1) + (p - 1), (std::size_t{1} << 53) - 1);
        EXPECT_GE(n * p * p + p, (std::size_t{1} << 53) - 1);
    }
    EXPECT_EQ(previous_prime(16384), 16381U);
    EXPECT_EQ(previous_prime(3), 2U);
    EXPECT_EQ(previous_prime(2), 0U);
}

TEST(Primes, SplitIntoCoprimePowers) {
    const Integer rough = power(2, 127) - 1;
    const std::vector<PrimePower> powers = split_by_small_primes(power(2, 70) * 45 * rough);
    ASSERT_EQ(powers.size(), 4U);
    EXPECT_TRUE(powers[0].exponent == 70 && powers[1].base == 3 && powers[1].exponent == 2 && powers[3].base == rough);
    EXPECT_EQ(split_by_small_primes(Integer(16381) * 16381 * 32749).size(), 2U);
}

TEST(Product, EveryMethodAgreesWithFlint) {
    Random random(2);
    Setting setting;
    for (int trial = 0; trial < 60; ++trial) {
        const auto length = [&] { return 1 + random.below(std::array{8, 30, 70, 400, 3000}[random.below(5)]); };
        const std::size_t rows = 1 + random.below(9), depth = 1 + random.below(70), cols = 1 + random.below(9);
        Matrix a = random_matrix(random, rows, depth, length());
        Matrix b = random_matrix(random, depth, cols, length());
        if (trial % 3 == 0) a(0, 0) = b(0, 0) = 1 - power(2, length());
        if (trial % 7 == 0) {
            std::fill(a.entries().begin(), a.entries().end(), power(2, length()) - 1);
            std::fill(b.entries().begin(), b.entries().end(), 1 - power(2, length()));
        }
        const Matrix expected = a * b;
        for (const auto method : {multiply, multiply_by_entries, multiply_by_chunks, multiply_by_residues}) {
            ASSERT_EQ(method(a, b, setting.context), expected) << trial;
        }
    }
    const Matrix tall = random_matrix(random, 700, 3, 60), wide = random_matrix(random, 3, 2, 90);
    EXPECT_EQ(multiply_by_chunks(tall, wide, setting.context), tall * wide);
    Matrix grouped = random_matrix(random, 3, 23, 1500);
    grouped(1, 4) = power(3, 4000);
    EXPECT_EQ(multiply_by_chunks(tall, grouped, setting.context), tall * grouped);
}

TEST(Rns, ConversionIsExactInsideTheStatedRangeAndCongruentAtItsEdge) {
    Setting setting;
    for (const std::size_t bits : {20, 60, 2000}) {
        const RnsBasis from(RnsBasis::consecutive_primes(1 << 24, power(2, bits)), setting.context);
        const RnsBasis to(RnsBasis::consecutive_primes(1 << 23, power(2, bits + 30)), setting.context);
        const Integer half = from.product() / 2;
        const Integer inside = half - from.product() * (from.size() * from.size()) / power(2, 52) - 1;
        const Matrix a{{0, 1, -1, inside, -inside, half, -half}};
        const Matrix converted = to.to_integers(
            RnsConversion(from, to, setting.context)(from.to_residues(a, setting.context), setting.context),
            setting.context);
        for (std::size_t j = 0; j < 5; ++j) EXPECT_EQ(converted(0, j), a(0, j));
        for (std::size_t j = 5; j < 7; ++j) {
            EXPECT_TRUE(divides(from.product(), converted(0, j) - a(0, j)) && abs(converted(0, j)) <= half + 1);
        }
    }
}

TEST(Operand, ResiduesAgreeWithFlintAtEveryLength) {
    for (const std::size_t bits : {15, 16, 40, 53, 62, 63, 64, 65, 200, 4095, 4096, 4097, 5000}) {
        Setting setting(bits);
        const Integer full = power(2, bits) - 1;
        const Operand a(Matrix{{full, -full, full / 3, 0}, {1, -full / 7, power(2, bits - 1), -1}}, setting.context);
        for (const Integer m : {2, 3, 32749, 32768, 32771, 16777213, 16777216}) {
            with_ring(m, setting.context, [&](const auto& ring) {
                const auto residues = a.residues(ring);
                for (std::size_t index = 0; index < 8; ++index) {
                    const Integer residue = ring.to_integer(residues(index / 4, index % 4));
                    EXPECT_TRUE(divides(m, residue - a.entries().widened(setting.context).own().entries()[index]))
                        << bits << " bits modulo " << m;
                    EXPECT_LE(2 * abs(residue), m);
                }
            });
        }
    }
}

TEST(Elimination, GivesTheInverseAndDeterminantModuloAPrime) {
    Random random(3);
    Setting setting;
    for (const std::size_t n : {1, 2, 7, 33, 110}) {
        Matrix a = random_matrix(random, n, n, n % 2 == 0 ? 70 : 9);
        for (std::size_t i = 0; i + 1 < n; i += 3) a(i, i) = a(0, i) = 0;
        const Operand operand(a, setting.context);
        const Integer determinant = oracle_determinant(a);
        const auto check = [&](const auto& ring) {
            auto inverse = operand.residues(ring);
            const Pivots pivots = invert(inverse, ring);
            EXPECT_TRUE(divides(ring.modulus(), pivots.determinant - determinant));
            EXPECT_TRUE(
                divides(ring.modulus(), eliminate(operand.residues(ring).view(), ring).determinant - determinant));
            if (pivots.count == n) {
                EXPECT_EQ(reduced(a * integers_of(inverse), ring.modulus()), Matrix::identity(n));
            }
        };
        for (const int p : {3, 5, 32749}) check(Zmod<Short>(p, setting.context));
        for (const int p : {3, 16777213}) check(Zmod<double>(p, setting.context));
    }
}

TEST(Elimination, FindsANonsingularBlockOfTheRankModuloAPrime) {
    Random random(4);
    Setting setting;
    for (const auto& [rows, cols, rank] : {std::array<std::size_t, 3>{120, 40, 17}, {40, 120, 39}, {105, 105, 3}}) {
        std::vector<Integer> diagonal(std::min(rows, cols), 3);
        std::fill_n(diagonal.begin(), rank, 2);
        const Matrix a = planted_matrix(random, rows, cols, diagonal);
        const Pivots pivots = eliminate_modulo(Operand(a, setting.context), 3, setting.context);
        ASSERT_EQ(pivots.count, rank);
        EXPECT_FALSE(divides(3, oracle_determinant(submatrix(a, std::span(pivots.rows).first(rank),
                                                             std::span(pivots.cols).first(rank)))));
    }
}

}  // namespace smith::detail
