// Short kernels and solutions, and answers that stay as small as a thin matrix.
#include <gtest/gtest.h>

#include "lattice/lattice.hpp"
#include "lattice/short_vectors.hpp"
#include "smith/smith.hpp"
#include "support/settings.hpp"
#include "support/sparse.hpp"

namespace smith::testing {

TEST(ShortVectors, ShrinkWithTheNumberReducedAndKeepTheirLattice) {
    Setting setting;
    Random random(3);
    const Matrix a = random_matrix(random, 50, 70, 5);
    const Matrix plain = compute_integer_kernel(a, detail::Reader::library, setting.context).transposed();
    const std::size_t bits = detail::max_bit_length(plain.entries());
    ASSERT_GT(bits, 200U);
    for (const std::size_t count : {1, 2, 5, 13, 20}) {
        Matrix rows = plain;
        reduce_last_rows(rows, count, setting.context);
        EXPECT_LE(detail::max_bit_length(rows.entries()), bits / count + 8) << count;
        EXPECT_EQ(hermite_form(rows), hermite_form(plain));
    }
}

TEST(ShortVectors, TakeNoStepAtOneSize) {
    Random random(4);
    for (const std::size_t cols : {64, 65, 80}) {
        const Matrix a = random_matrix(random, 32, cols, 4);
        const Matrix kernel = integer_kernel(a);
        EXPECT_EQ(a * kernel, Matrix(32, cols - 32));
        EXPECT_LE(detail::max_bit_length(kernel.entries()), 7U) << cols;
        const Matrix b = a * random_matrix(random, cols, 1, 1);
        const Matrix x = solve_integer(a, b).X.value();
        EXPECT_EQ(a * x, b);
        EXPECT_LE(detail::max_bit_length(x.entries()), 5U) << cols;
    }
}

TEST(ShortVectors, AreReducedInFullOnRequestInEitherStorage) {
    Random random(6);
    const Matrix dense = random_matrix(random, 60, 90, 12);
    Matrix scattered(60, 90);
    for (std::size_t k = 0; k < 400; ++k) scattered(k % 60, random.below(90)) = random.between(-99, 99);
    for (const Matrix& a : {dense, scattered}) {
        const Matrix kernel = to_dense(integer_kernel(a.transposed(), Shortening::full, Side::rows));
        EXPECT_EQ(hermite_form(kernel), hermite_form(integer_kernel(a).transposed()));
        EXPECT_EQ(detail::lll_multiplier(kernel), Matrix::identity(kernel.rows()));
        // The only short solution is found again.
        const Matrix x = random_matrix(random, 90, 2, 1);
        const Matrix found = solve_integer(a, a * x, Shortening::full, Side::columns).X.value();
        EXPECT_TRUE(a == dense ? found == x : a * found == a * x);
    }
}

TEST(ThinMatrices, NeedNoSquareOfTheirLongSide) {
    constexpr std::size_t n = 3000;
    const Options options{.max_memory = 30'000'000};
    Random random(5);
    Matrix wide = random_matrix(random, 3, n, 8);
    for (Integer& entry : wide.row(1)) entry *= 6;
    const SparseMatrix a(wide);
    const SparseTransform t = transform(a, {.V = true, .Uinv = true}, options);
    EXPECT_EQ(t.S, (std::vector<Integer>{1, 1, 6}));
    EXPECT_EQ(verify(a, t).failure, "");
    EXPECT_EQ(integer_kernel(a, options).cols(), n - 3);
    EXPECT_EQ(integer_kernel(a, Ring::modulo(12), Side::columns, options).orders.size(), n - 2);
    EXPECT_EQ(cokernel_basis(a, Summands::all, Side::rows, options).group, (AbelianGroup{n - 3, {6}}));
    EXPECT_EQ(cokernel_basis(a, Summands::torsion, Side::rows, options).generators.rows(), 1U);
    const auto [h, u] = hermite_transform(a.transposed(), Side::rows, options);
    EXPECT_EQ(h, hermite_form(a.transposed()));
    EXPECT_TRUE(is_unimodular(u));
}

TEST(ThinMatrices, SaturateSparsely) {
    constexpr std::size_t n = 20000;
    std::vector<SparseMatrix::Entry> entries;
    for (std::size_t i = 0; i < n; ++i) entries.insert(entries.end(), {{i, 2 * i, i == 7 ? 2 : 1}, {i, 2 * i + 1, 4}});
    const auto [basis, index] = saturate(SparseMatrix(n, 2 * n, entries), {.max_memory = 50'000'000});
    entries[14].value = 1;
    entries[15].value = 2;
    EXPECT_EQ(basis, SparseMatrix(n, 2 * n, entries));
    EXPECT_EQ(index, 2);
}

}  // namespace smith::testing
