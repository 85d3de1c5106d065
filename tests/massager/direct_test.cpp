#include "massager/direct.hpp"

#include <gtest/gtest.h>

#include "core/fmpz.hpp"
#include "massager/euclid.hpp"
#include "support/matrices.hpp"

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
        const Minors minors = fraction_free_minors(a, context);
        const SmithForm form{rows, cols, minors.rank, direct_torsion(a, minors, context)};
        ASSERT_EQ(form.diagonal(), oracle_diagonal(a)) << a;
        const std::optional<SmithForm> in_words = smith_form_in_words(a);
        ASSERT_TRUE(!in_words || *in_words == form) << a;
        overflows += in_words || max_bit_length(a.entries()) > 62 ? 0 : 1;
        if (rows != cols) continue;
        ASSERT_EQ(minors.determinant, oracle_determinant(a));
        if (minors.determinant != 0) expect_massager_of(a, massager(a));
    }
    EXPECT_TRUE(overflows > 10 && overflows < 300) << overflows;
}

}  // namespace smith::detail
