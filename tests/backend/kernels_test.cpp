#include <gtest/gtest.h>

#include <cmath>
#include <utility>
#include <vector>

#include "backend/bytes.hpp"
#include "backend/lane_matrix.hpp"
#include "backend/products.hpp"
#include "smith/error.hpp"
#include "support/settings.hpp"

namespace smith::detail {
namespace {

using testing::wide_kernels;

std::vector<const Kernels*> all_kernels() {
    std::vector<const Kernels*> tables = supported_kernels();
    tables.push_back(&wide_kernels);
    return tables;
}

/// All at the bound for sign 1 or -1; random for sign 0.
Grid<Short> shorts(Random& random, std::size_t rows, std::size_t cols, int bound, int sign) {
    Grid<Short> a(rows, cols);
    for (std::size_t i = 0; i < rows * cols; ++i) {
        a(i / cols, i % cols) = static_cast<Short>(sign != 0 ? sign * bound : random.between(-bound, bound));
    }
    return a;
}

/// Within 1 of the bound, so that a misplaced entry shows. Each row has one sign, so that its sums only grow.
Grid<Short> rows_near_bound(Random& random, std::size_t rows, std::size_t cols, int bound) {
    Grid<Short> a(rows, cols);
    for (std::size_t i = 0; i < rows; ++i) {
        const int sign = random.below(2) == 0 ? 1 : -1;
        for (std::size_t j = 0; j < cols; ++j) a(i, j) = static_cast<Short>(sign * random.between(bound - 1, bound));
    }
    return a;
}

bool is_residue_of(double residue, std::int64_t value, std::int64_t m) {
    return std::abs(residue) <= static_cast<double>(m >> 1) && (value - static_cast<std::int64_t>(residue)) % m == 0;
}

}  // namespace

TEST(Kernels, SparseOnesAgreeWithThePortableOnesAtTheOverflowBound) {
    // Row i has the columns before it. The floats are small integers, so that every order of a sum gives the same.
    constexpr std::size_t n = 17;
    Random random(1);
    Indices starts{0};
    std::vector<std::uint32_t> cols;
    std::vector<float> small, large;
    for (std::uint32_t i = 0; i < n; ++i, starts.push_back(cols.size())) {
        for (std::uint32_t j = 0; j < i; ++j) {
            cols.push_back(j);
            small.push_back(static_cast<float>(random.between(-3, 3)));
            large.push_back(static_cast<float>((1 << 24) - random.between(0, 1)));
        }
    }
    std::vector<float> start(n * float_lanes);
    for (float& x : start) x = static_cast<float>(random.between(-3, 3));
    const auto results = [&](const SparseKernels& table) {
        std::vector<float> p = start, q = start, x = start, r = start, sums(2 * float_lanes);
        const SparseRows a{starts.data(), cols.data(), small.data(), 1, n};
        table.product(a, p.data(), q.data(), sums.data());
        table.descend(1, n, start.data(), p.data(), q.data(), small.data(), x.data(), r.data(), &sums[float_lanes]);
        table.turn(1, n, start.data(), r.data(), small.data(), p.data());
        std::vector<double> all(2 * float_lanes);
        table.energies(a, x.data(), all.data(), &all[float_lanes]);
        for (const auto* part : {&p, &q, &x, &r, &sums}) all.insert(all.end(), part->begin(), part->end());
        return all;
    };
    for (const Kernels* table : all_kernels()) {
        EXPECT_EQ(results(table->sparse), results(portable_kernels.sparse)) << table->name;
        constexpr std::int64_t m = (1 << 25) - 39;
        const SparseRows a{starts.data(), cols.data(), large.data(), 0, n};
        constexpr std::int64_t half = m / 2;
        std::vector<double> x(n * block_lanes, half), sums(x.size());
        table->sparse.add_product(a, -1, x.data(), sums.data());
        table->sparse.substitute(a, false, x.data(), modulus_of(m));
        for (std::size_t k = 0; k < x.size(); ++k) {
            std::int64_t sum = 0;
            std::int64_t substituted = m / 2;
            for (std::size_t j = 0; j < k / block_lanes; ++j) {
                const auto value = static_cast<std::int64_t>(large[starts[k / block_lanes] + j]);
                sum -= value * (m / 2);
                substituted += value * static_cast<std::int64_t>(x[j * block_lanes]);
            }
            ASSERT_EQ(sums[k], static_cast<double>(sum));
            ASSERT_TRUE(is_residue_of(x[k], substituted, m));
        }
    }
}

TEST(Kernels, ProductsAreExactAtTheOverflowBound) {
    Random random(1);
    for (const Kernels* table : all_kernels()) {
        testing::Setting setting;
        setting.context.forced_kernels = table;
        for (int trial = 0; trial < 30; ++trial) {
            const int m = std::array{2, 251, 16381, 32768, 65535}[trial % 5];
            const int sign = trial % 3 - 1;
            const std::size_t rows = 1 + trial % 8, depth = 1 + random.below(140), cols = 1 + random.below(90);
            const Layout layout = trial % 2 == 0 ? Layout::plain : Layout::transposed;
            const Grid<Short> a = shorts(random, rows, depth, m / 2, sign * sign);
            const Grid<Short> b = layout == Layout::plain ? shorts(random, depth, cols, m / 2, sign)
                                                          : shorts(random, cols, depth, m / 2, sign);
            const Packed<Short> packed(b.view(), layout, setting.context);
            Grid<double> exact(rows, cols);
            Grid<Short> reduced(rows, cols);
            packed.add_product(exact.view(), -1, a.view(), std::pow(m / 2, 2), setting.context);
            if (m <= 32768) packed.subtract_product_mod(reduced.view(), a.view(), modulus_of(m), setting.context);
            for (std::size_t index = 0; index < rows * cols; ++index) {
                const std::size_t i = index / cols, j = index % cols;
                std::int64_t sum = 0;
                for (std::size_t k = 0; k < depth; ++k) sum -= a(i, k) * (layout == Layout::plain ? b(k, j) : b(j, k));
                ASSERT_EQ(exact(i, j), static_cast<double>(sum)) << table->name << ' ' << trial;
                ASSERT_TRUE(m > 32768 || is_residue_of(reduced(i, j), sum, m)) << table->name << ' ' << trial;
            }
        }
    }
}

TEST(Kernels, BlocksOfAProductAgreeWithThePortableTwin) {
    Random random(5);
    constexpr std::size_t top = 2, left = 64, depth = 101;  // every strip's width divides `left`
    // The largest entries that allow runs of 1, 2, 4 and 16 pairs.
    for (const int bound : {32767, 23170, 16383, 8191}) {
        for (std::size_t rows = 1; rows <= 9; ++rows) {
            const std::size_t cols = 1 + random.below(70);
            const Grid<Short> a = rows_near_bound(random, rows, depth, bound);
            const Grid<Short> transposed = rows_near_bound(random, left + cols, top + depth, bound);
            Grid<Short> b(top + depth, left + cols);
            for (std::size_t k = 0; k < b.rows(); ++k) {
                for (std::size_t j = 0; j < b.cols(); ++j) b(k, j) = transposed(j, k);
            }
            const auto product = [&](const Kernels* table, Layout layout) {
                testing::Setting setting;
                setting.context.forced_kernels = table;
                std::vector<double> entries;
                Grid<double> c(rows, cols);
                Packed<Short>((layout == Layout::plain ? std::as_const(b) : transposed).view(), layout, setting.context)
                    .add_product(c.view(), 1, a.view(), bound * bound, setting.context, top, left);
                for (std::size_t i = 0; i < rows; ++i) entries.insert(entries.end(), c.row(i), c.row(i) + cols);
                return entries;
            };
            const std::vector<double> expected = product(&portable_kernels, Layout::plain);
            for (const Kernels* table : all_kernels()) {
                ASSERT_EQ(product(table, Layout::plain), expected) << table->name << ' ' << bound;
                ASSERT_EQ(product(table, Layout::transposed), expected) << table->name << ' ' << bound;
            }
        }
    }
}

TEST(Kernels, ProductsOfBytesAreThoseOfShortsAtTheOverflowBound) {
    Random random(3);
    for (const Kernels* table : all_kernels()) {
        testing::Setting setting;
        Context& context = setting.context;
        context.forced_kernels = table;
        for (int trial = 0; trial < 48 && has_fast_bytes(context); ++trial) {
            const int m = std::array{2, 15, 255, 256}[trial % 4];
            const int sign = trial % 3 - 1;
            // The longest sums pass 32 bits.
            const std::size_t rows = 1 + trial % 7, depth = trial < 12 ? 140001 : 1 + random.below(70);
            const std::size_t cols = trial < 12 ? 2 : 1 + random.below(140);
            const Layout layout = trial / 4 % 2 == 0 ? Layout::plain : Layout::transposed;
            const Grid<Short> a = shorts(random, rows, depth, m / 2, -sign * sign);
            const Grid<Short> b = layout == Layout::plain ? shorts(random, depth, cols, m / 2, sign)
                                                          : shorts(random, cols, depth, m / 2, sign);
            Grid<double> expected(rows, cols), exact(rows, cols);
            Packed<Short>(b.view(), layout, context).add_product(expected.view(), 1, a.view(), 128 * 128, context);
            Grid<Short> reduced(rows, cols);
            PackedBytes(b.view(), layout, modulus_of(m), context)
                .subtract_product_mod(reduced.view(), a.view(), modulus_of(m), context);
            const bool fits = fits_bytes(a.view()) && fits_bytes(b.view());
            ASSERT_TRUE(sign == 0 || fits == (m < 256 || sign < 0));
            if (fits) PackedBytes(b.view(), layout, context).add_product(exact.view(), a.view(), context);
            for (std::size_t k = 0; k < rows * cols; ++k) {
                const double sum = expected(k / cols, k % cols);
                ASSERT_TRUE(!fits || exact(k / cols, k % cols) == sum) << table->name << ' ' << trial;
                ASSERT_TRUE(is_residue_of(reduced(k / cols, k % cols), -static_cast<std::int64_t>(sum), m)) << trial;
            }
        }
    }
}

TEST(Kernels, APackedMatrixComesBackWhole) {
    Random random(4);
    for (const Kernels* table : all_kernels()) {
        testing::Setting setting;
        setting.context.forced_kernels = table;
        const Grid<Short> a = shorts(random, 70, 51, 32767, 0);
        Grid<Short> back(70, 51);
        Packed<Short>(a.view(), Layout::transposed, setting.context).unpack_transposed(back.view(), setting.context);
        for (std::size_t i = 0; i < a.rows(); ++i) ASSERT_TRUE(std::equal(a.row(i), a.row(i) + a.cols(), back.row(i)));
    }
}

TEST(Kernels, CarriesOfAVeryLongSumDoNotOverflow) {
    Random random(1);
    testing::Setting setting;
    constexpr std::size_t depth = 140001;
    const Grid<Short> a = shorts(random, 1, depth, 32767, 1);
    Grid<double> sum(1, 1);
    Packed<Short>(a.view(), Layout::transposed, setting.context)
        .add_product(sum.view(), 1, a.view(), 32767.0 * 32767, setting.context);
    EXPECT_EQ(sum(0, 0), 32767.0 * 32767 * depth);
}

TEST(Kernels, WrappedSumsAreMendedUpToTheirBound) {
    Random random(2);
    constexpr std::size_t rows = 7, cols = 3;
    constexpr int largest = 32767;
    for (const Kernels* table : all_kernels()) {
        testing::Setting setting;
        setting.context.forced_kernels = table;
        for (const int p : {251, 16381}) {
            // The last depth that wraps, the first that does not, and one at which wrapping would be wrong.
            for (const std::size_t depth : {3001, 65538, 65900, 140001}) {
                const Grid<Short> a = rows_near_bound(random, rows, depth, p / 2);
                const Grid<Short> b = rows_near_bound(random, cols, depth, largest);
                Grid<double> c(rows, cols), expected(rows, cols);
                for (std::size_t index = 0; index < rows * cols; ++index) {
                    const std::size_t i = index / cols, j = index % cols;
                    std::int64_t value = p * random.between(-(1L << 34), 1L << 34);
                    expected(i, j) = static_cast<double>(value);
                    for (std::size_t k = 0; k < depth; ++k) value -= a(i, k) * b(j, k);
                    c(i, j) = static_cast<double>(value);
                }
                Packed<Short>(b.view(), Layout::transposed, setting.context)
                    .complete_multiples(c.view(), a.view(), largest * (p - 1.0) / 2, modulus_of(p), setting.context, 0);
                for (std::size_t i = 0; i < rows; ++i)
                    ASSERT_TRUE(std::equal(c.row(i), c.row(i) + cols, expected.row(i))) << table->name << ' ' << depth;
            }
        }
    }
}

TEST(Kernels, ReductionsAreSymmetricUpToTheExactLimit) {
    Random random(2);
    for (const Kernels* table : all_kernels()) {
        for (const std::int64_t m : {3, 4, 16381, 32768, 16777213}) {
            std::vector<double> x;
            for (int i = 0; i < 301; ++i) {
                const std::int64_t multiple = ((std::int64_t{1} << 52) / m - 1 - random.between(0, 1000)) * m;
                x.push_back(static_cast<double>((i % 2 == 0 ? 1 : -1) * (multiple + (m >> 1) + i % 3 - 1)));
            }
            std::vector<double> reduced = x, quotient = x, remainder = x;
            table->reduce(reduced.data(), x.size(), modulus_of(static_cast<double>(m)));
            table->doubles.divide(x.data(), quotient.data(), remainder.data(), x.size(),
                                  modulus_of(static_cast<double>(m)));
            for (std::size_t i = 0; i < x.size(); ++i) {
                const auto value = static_cast<std::int64_t>(x[i]);
                ASSERT_TRUE(is_residue_of(reduced[i], value, m) && is_residue_of(remainder[i], value, m))
                    << table->name;
                ASSERT_EQ(static_cast<std::int64_t>(quotient[i]) * m + static_cast<std::int64_t>(remainder[i]), value);
            }
        }
    }
}

TEST(Kernels, RowOperationsAgreeWithPlainArithmetic) {
    Random random(3);
    for (const Kernels* table : all_kernels()) {
        for (const int m : {2, 3, 16381, 32749, 32768}) {
            constexpr std::size_t count = 1001;
            const Grid<Short> x = shorts(random, 1, count, m / 2, 0), y = shorts(random, 1, count, 32767, 0);
            const auto half = static_cast<Short>(m / 2);
            Grid<Short> in_shorts(x.view());
            std::vector<double> in_doubles(x.row(0), x.row(0) + count), other(y.row(0), y.row(0) + count);
            double dot = 0;
            table->add_dots(&dot, 1, in_doubles.data(), 0, 1, other.data(), count, 1);
            table->shorts.combine(in_shorts.row(0), y.row(0), count, half, half, modulus_of(m));
            table->doubles.combine(in_doubles.data(), other.data(), count, half, half, modulus_of(m));
            for (std::size_t j = 0; j < count; ++j) {
                const std::int64_t sum = std::int64_t{half} * (x(0, j) + y(0, j));
                ASSERT_TRUE(is_residue_of(in_shorts(0, j), sum, m) && is_residue_of(in_doubles[j], sum, m))
                    << table->name;
                dot -= x(0, j) * y(0, j);
            }
            EXPECT_EQ(dot, 0) << table->name;
        }
    }
}

TEST(Kernels, LanesAreExactAtTheOverflowBound) {
    Random random(4);
    for (const Kernels* table : all_kernels()) {
        testing::Setting setting;
        setting.context.forced_kernels = table;
        for (const std::size_t n : {1, 7, 64}) {
            // The first lanes have every entry at the bound.
            constexpr std::size_t lanes = 2 * block_lanes, vectors = 2;
            constexpr std::int64_t bound = 1 << 23;
            const auto draw = [&](std::size_t lane) {
                return static_cast<double>(lane < 3 ? bound : random.between(-bound, bound));
            };
            std::vector<Grid<double>> a;
            Grid<double> x(vectors * n, lanes), c(vectors * n, lanes);
            std::vector<double> moduli, reciprocals;
            for (std::size_t lane = 0; lane < lanes; ++lane) {
                a.emplace_back(n, n);
                for (std::size_t i = 0; i < n * n; ++i) a.back()(i / n, i % n) = draw(lane);
                for (std::size_t i = 0; i < x.rows(); ++i) x(i, lane) = draw(lane);
                reciprocals.push_back(1 / moduli.emplace_back(16777213 - 2 * lane));
            }
            LaneMatrix packed(n, n, lanes, setting.context);
            packed.set_lanes(0, a, setting.context);
            packed.add_product(c.view(), x.view(), setting.context);
            for (std::size_t i = 0; i < c.rows(); ++i) {
                const std::vector<double> sums(c.row(i), c.row(i) + lanes);
                table->multiply_lanes(c.row(i), nullptr, lanes, {moduli.data(), reciprocals.data()});
                const std::vector<double> reduced(c.row(i), c.row(i) + lanes);
                table->multiply_lanes(c.row(i), x.row(i), lanes, {moduli.data(), reciprocals.data()});
                for (std::size_t lane = 0; lane < lanes; ++lane) {
                    std::int64_t sum = 0;
                    for (std::size_t j = 0; j < n; ++j) sum += std::llround(a[lane](i % n, j) * x(i / n * n + j, lane));
                    const std::int64_t m = std::llround(moduli[lane]);
                    ASSERT_EQ(sums[lane], static_cast<double>(sum)) << table->name;
                    ASSERT_TRUE(is_residue_of(reduced[lane], sum, m)) << table->name;
                    ASSERT_TRUE(is_residue_of(c(i, lane), std::llround(reduced[lane] * x(i, lane)), m)) << table->name;
                }
            }
        }
    }
}

TEST(Kernels, AreChosenByNameAndChecked) {
    EXPECT_EQ(&select_kernels(""), supported_kernels().front());
    EXPECT_EQ(&select_kernels("portable"), &portable_kernels);
#ifdef __aarch64__
    EXPECT_EQ(&select_kernels(""), &neon_kernels);
    EXPECT_EQ(&select_kernels("neon"), &neon_kernels);
#endif
    EXPECT_THROW(select_kernels("abacus"), InputError);
    EXPECT_TRUE(passes_self_check(wide_kernels));
    Kernels broken = portable_kernels;
    broken.add_product = [](const ShortProduct& product, double* c, std::size_t stride, double sign) {
        portable_kernels.add_product(product, c, stride, sign);
        c[3] += 1;
    };
    EXPECT_FALSE(passes_self_check(broken));
}

}  // namespace smith::detail
