#include "lattice/rank_profile.hpp"

#include <gtest/gtest.h>

#include "support/matrices.hpp"

namespace smith::testing {
namespace {

TEST(RankProfile, HasTheRowsThatRaiseTheRank) {
    Random random(9);
    detail::Context context(default_options);
    for (std::size_t trial = 0; trial < 40; ++trial) {
        // Row i lies in a flag of subspaces, which grows at random places and in long runs.
        const std::size_t rows = trial == 0 ? 500 : 1 + random.below(40);
        const std::size_t cols = trial == 0 ? 210 : 1 + random.below(20);
        Matrix weights(rows, cols);
        detail::Indices expected;
        for (std::size_t i = 0; i < rows; ++i) {
            const bool raises = expected.size() < cols && random.below(4) < (trial + i / 8) % 5;
            for (std::size_t j = 0; j < expected.size(); ++j) weights(i, j) = random.between(-2, 2);
            if (!raises) continue;
            weights(i, expected.size()) = 1;
            expected.push_back(i);
        }
        const Matrix a = weights * random_unimodular(random, cols);
        for (const std::size_t prime : {2UL, 1048583UL, 2305843009213693951UL})
            EXPECT_EQ(detail::first_independent_rows(a, prime, context), expected) << trial << " modulo " << prime;
    }
}

}  // namespace
}  // namespace smith::testing
