#include "smith/saturation.hpp"

#include <gtest/gtest.h>

#include "base/fmpz.hpp"
#include "base/shape.hpp"
#include "smith/smith.hpp"
#include "support/matrices.hpp"

namespace smith::detail {
namespace {

TEST(Saturation, IsTheLatticeThatWasPlanted) {
    Random random(1);
    for (std::size_t trial = 0; trial < 150; ++trial) {
        const std::size_t most = trial < 145 ? 7 : 50;
        const std::size_t rows = random.below(most);
        const std::size_t cols = random.below(most);
        const std::size_t r = random.below(std::min(rows, cols) + 1);
        const Matrix primitive = select_rows(testing::random_unimodular(random, cols), index_range(0, r));
        const std::vector<Integer> factors = testing::random_chain(random, r, random.below(r + 1), 4);
        const Matrix a = testing::planted_matrix(random, rows, r, factors) * primitive;
        EXPECT_EQ(saturate(a), (Saturation{hermite_form(primitive), product(factors)})) << a;
    }
}

TEST(Saturation, FormsNoKernelOfAWideMatrix) {
    Random random(2);
    const Matrix b = testing::random_matrix(random, 2, 20'000, 4);
    EXPECT_EQ(saturate(Matrix{{2, 4}, {6, 2}} * b, {.max_memory = 100'000'000}), (Saturation{hermite_form(b), 20}));
}

}  // namespace
}  // namespace smith::detail
