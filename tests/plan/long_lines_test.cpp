// A border of long lines, forced, against the routes that take the whole matrix.
#include "drivers/long_lines.hpp"

#include <gtest/gtest.h>

#include "arith/entries.hpp"
#include "lattice/lattice.hpp"
#include "smith/verify.hpp"
#include "support/matrices.hpp"
#include "support/settings.hpp"

namespace smith::detail {

using namespace testing;

namespace {

/// Planted, or random with a long last factor. Some rows are scaled, with small primes too, and some have a long entry.
Matrix with_long_rows(Random& random, std::uint64_t seed) {
    const std::size_t cols = 4 + random.below(9);
    const std::size_t rows = cols + seed % 5 - 1;
    const std::size_t rank = std::min(rows, cols) - seed % 3 * (seed % 2);
    Matrix a = seed % 4 < 2 ? planted_matrix(random, rows, cols, random_chain(random, rank, random.below(rank), 6))
                            : random_matrix(random, rows, rank, 12) * random_matrix(random, rank, cols, 12);
    for (std::size_t k = 0; k <= cols / 9; ++k) {
        const Integer scale = (random.integer_below(power(2, 500)) + power(2, 500)) * power(6, random.below(5));
        const std::span row = a.row(random.below(rows));
        if (seed % 7 == 0) row[random.below(cols)] += scale;
        for (Integer& entry : row) entry *= seed % 7 == 0 ? 1 : scale;
    }
    return a;
}

}  // namespace

TEST(LongLines, GiveTheSameAnswersFromABorder) {
    std::size_t taken = 0;
    for (std::uint64_t seed = 0; seed < 140; ++seed) {
        SCOPED_TRACE(seed);
        Setting setting(seed);
        setting.force(Route::long_border);
        Context& context = setting.context;
        context.tuning.reduced_side = 0;
        Random random(seed);
        const Matrix a = with_long_rows(random, seed);
        Setting plain(seed);
        plain.forbid(Route::long_border);
        const SmithForm form = dense_smith_form(a, plain.context);
        EXPECT_EQ(dense_smith_form(a, context), form);
        EXPECT_EQ(bordered_smith_form(a, context), form);
        taken += setting.count(Route::long_border);
        EXPECT_EQ(bordered_smith_form(a.transposed(), context).diagonal(), form.diagonal());
        EXPECT_EQ(bordered_rank(a, context), form.rank);
        if (a.rows() == a.cols()) {
            EXPECT_EQ(bordered_determinant(a, context), oracle_determinant(a));
        }
        if (seed % 3 == 0) {
            EXPECT_EQ(verify(a, compute_transform(a, {.V = true, .Uinv = true}, context)).failure, "");
            EXPECT_EQ(compute_hermite(a, full_rank_block(a, context), false, context).H,
                      hermite_form(a, Side::rows, {.method = Method::bls}));
        }
        const Matrix b =
            seed % 2 == 0 ? random_matrix(random, a.rows(), 2, 9) : a * random_matrix(random, a.cols(), 2, 9);
        const std::optional<RationalMatrix> x = dense_solve(a, b, context);
        ASSERT_EQ(x.has_value(), dense_solve(a, b, plain.context).has_value());
        EXPECT_TRUE(!x || a * x->numerator == times(b, x->denominator));
    }
    EXPECT_GT(taken, 120U);
}

TEST(LongLines, StayOutOfTheLiftingAsRowsAndColumnsTogether) {
    for (std::uint64_t seed = 0; seed < 40; ++seed) {
        SCOPED_TRACE(seed);
        Setting setting(seed);
        setting.force(Route::long_border);
        setting.force(seed % 4 == 0 ? Route::pairing : Route::border_solutions);
        setting.context.tuning.direct_limit = 0;
        Random random(seed);
        const std::size_t n = 12 + random.below(4);
        Matrix a = random_matrix(random, n, n, 4);
        set_rows(a, {2}, random_matrix(random, 1, n, 200));
        set_columns(a, {5}, random_matrix(random, n, 1, 300));
        // The short entries alone lack a further unit of rank.
        for (std::size_t j = 0; j < n && seed % 3 == 0; ++j) a(7, j) = j == 5 ? a(7, j) : 2 * a(8, j);
        expect_massager_of(a, dense_massager(a, setting.context));
        EXPECT_NE(
            std::ranges::find_if(setting.stats.steps, [](const auto& x) { return x.starts_with("lifting leaves"); }),
            setting.stats.steps.end());
        Matrix singular = pad_rows(index_range(0, n), n + 1, a).transposed();
        singular = pad_rows(index_range(0, n), n + 7, singular);
        for (std::size_t i = 0; i < n; ++i) singular(i, n) = singular(i, 0) - 3 * singular(i, 1);
        Setting plain(seed);
        plain.forbid(Route::long_border);
        EXPECT_EQ(dense_smith_form(singular, setting.context), dense_smith_form(singular, plain.context));
    }
}

TEST(LongLines, AreChosenForOneLongEntryAndNotForEvenOnes) {
    Random random(1);
    Matrix a = random_matrix(random, 40, 40, 8);
    a(17, 3) = power(7, 4000);
    Setting setting;
    EXPECT_EQ(bordered_determinant(a, setting.context), oracle_determinant(a));
    EXPECT_EQ(setting.count(Route::long_border), 1U);
    bordered_smith_form(random_matrix(random, 20, 20, 200), setting.context);
    EXPECT_EQ(setting.count(Route::long_border), 1U);
}

}  // namespace smith::detail
