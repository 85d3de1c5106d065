#include "direct/minors.hpp"

#include <gtest/gtest.h>

#include "arith/entries.hpp"
#include "base/fmpz.hpp"
#include "direct/euclid.hpp"
#include "support/matrices.hpp"
#include "support/settings.hpp"

namespace smith::detail {

using namespace testing;

TEST(Direct, AgreesWithFlintOnEveryShapeAndRank) {
    Random random(1);
    Context context(default_options);
    int overflows = 0;
    for (int trial = 0; trial < 1500; ++trial) {
        const std::size_t rows = random.below(7);
        const std::size_t cols = trial % 2 == 0 ? rows : random.below(7);
        const std::size_t inner = random.below(8);
        const Matrix a = random_matrix(random, rows, inner, 1 + random.below(4)) *
                         random_matrix(random, inner, cols, trial % 5 == 0 ? 1 + random.below(70) : 3);
        const Triangularised minors = triangularise(a, context);
        const SmithForm form{rows, cols, minors.block.rank(), torsion_from_minors(a, minors, context)};
        ASSERT_EQ(form.diagonal(), oracle_diagonal(a)) << a;
        const std::optional<SmithForm> by_euclid = euclid_smith_form(a, context);
        ASSERT_TRUE(!by_euclid || *by_euclid == form) << a;
        overflows += by_euclid || max_bit_length(a.entries()) > 62 ? 0 : 1;
        if (rows != cols) continue;
        ASSERT_EQ(minors.determinant, oracle_determinant(a));
        if (minors.determinant != 0) expect_massager_of(a, massager(a));
    }
    EXPECT_TRUE(overflows > 10 && overflows < 300) << overflows;
}

TEST(Inverse, HasTheLeastDenominatorOrIsRefused) {
    Setting setting;
    Random random(4);
    for (std::size_t n = 1; n <= 7; ++n) {
        Matrix a = times(random_matrix(random, n, n, 300), 6);
        if (n > 1) a(0, 0) = 0;
        const RationalMatrix inverse = fraction_free_solve(a, Matrix::identity(n), setting.context).value();
        EXPECT_EQ(inverse.numerator * a, times(Matrix::identity(n), inverse.denominator));
        EXPECT_GT(inverse.denominator, 0);
        EXPECT_EQ(shared_content(inverse.denominator, inverse.numerator.entries()), 1);
        for (std::size_t j = 0; j < n; ++j) a(n - 1, j) = n == 1 ? 0 : 2 * a(0, j);
        EXPECT_FALSE(fraction_free_solve(a, Matrix::identity(n), setting.context));
    }
}

}  // namespace smith::detail
