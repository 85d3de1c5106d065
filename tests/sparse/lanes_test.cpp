// Back substitution in lanes against that on integers, at the bounds of both words; and chains of weighted leaves.
#include "sparse/lanes.hpp"

#include <gtest/gtest.h>

#include "groups/chain.hpp"
#include "support/settings.hpp"
#include "support/sparse.hpp"

namespace smith::detail {

using namespace testing;

namespace {

/// Line 1 is `first` times line 0, and the result, line 2, is `factor` times line 1 plus `more` times line 0.
std::optional<std::int32_t> in_lanes(int first, int factor, int more, std::size_t place = 0) {
    Log log;
    log.add_term(1, factor);
    log.add_term(0, more);
    log.end_step(Log::Kind::shear, 2);
    log.add_term(0, first);
    log.end_step(Log::Kind::shear, 1);
    Setting setting;
    const auto result =
        replay_in_lanes({log, unit_vectors({0}), 1, 2, {place}, 1}, Record(setting.context), setting.context);
    return result ? std::optional((*result)(0, 0)) : std::nullopt;
}

}  // namespace

TEST(Lanes, AreExactAtTheBoundOfAShort) {
    for (const int sign : {1, -1}) {
        for (const int more : {126, 127, 128, 129})
            EXPECT_EQ(in_lanes(255 * sign, 128, more * sign), sign * (32640 + more));
        EXPECT_EQ(in_lanes(32767, 32767 * sign, 5), 32767 * 32767 * sign + 5);
    }
}

TEST(Lanes, GiveUpOnLongSumsAndWrongGuesses) {
    EXPECT_FALSE(in_lanes(3, 1 << 15, 1));
    EXPECT_FALSE(in_lanes(3, 2, 1, no_index));
    EXPECT_EQ(in_lanes(3, 2, -6, no_index), 0);
    Log log;
    for (std::size_t line = 31; line > 0; --line) {
        log.add_term(line - 1, 2);
        log.end_step(Log::Kind::shear, line);
    }
    Setting setting;
    EXPECT_FALSE(replay_in_lanes({log, unit_vectors({0}), 1, 31, {0}, 1}, Record(setting.context), setting.context));
}

TEST(Lanes, AgreeWithIntegersOnManySlices) {
    Random random(8);
    for (const auto& [free, kept] : {std::pair<std::size_t, std::size_t>{150, 40}, {70, 200}}) {
        const std::size_t first_kept = free + 300;
        Log log;
        for (std::size_t line = first_kept + kept; line-- > free;) {
            for (std::size_t k = 0; k < 3; ++k)
                log.add_term(3 * random.below(std::min(line, first_kept) / 3) + k,
                             random.between(1, 3) * (k == 1 ? -1 : 1));
            log.end_step(Log::Kind::shear, line);
        }
        Setting setting;
        setting.context.tuning.parallel_nanoseconds = 0;
        const Vectors vectors = unit_vectors(index_range(0, free));
        const Matrix expected =
            matrix_of_rows(
                replay(log, vectors, {.lines = first_kept + kept, .first_kept = first_kept}, setting.context), kept,
                setting.context)
                .dense();
        const auto result = replay_in_lanes({log, vectors, free, first_kept, index_range(0, kept), kept},
                                            Record(setting.context), setting.context);
        ASSERT_TRUE(result);
        for (std::size_t k = 0; result && k < free * kept; ++k) {
            const std::size_t v = k / kept;
            ASSERT_EQ(expected(v, k % kept), kept >= free ? (*result)(k % kept, v) : (*result)(v, k % kept));
        }
    }
}

TEST(Leaves, TakeAWeightedTreeToItsWeights) {
    Random random(9);
    const SparseMatrix a = weighted_tree(random, 5000);
    Setting setting;
    const Reduction reduction = reduce_sparse(a, {}, Goal::smith_form, setting.context);
    std::vector<Integer> weights, pivots;
    for (const auto& [i, j, value] : a.entries()) {
        if (i < j) weights.push_back(-value);
    }
    for (const Pivot& pivot : reduction.pivots) pivots.push_back(abs(pivot.value));
    EXPECT_EQ(pivots.size(), 4999U);
    EXPECT_EQ(divisibility_chain(pivots, setting.context), divisibility_chain(weights, setting.context));
}

}  // namespace smith::detail
