// The model is checked against counts and against its own laws, never against a clock.
#include "cost/model.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "base/fmpz.hpp"
#include "lifting/solver.hpp"
#include "support/matrices.hpp"
#include "support/settings.hpp"

namespace smith::detail {
namespace {

std::vector<Cost> every_estimate(const Model& model) {
    std::vector<Cost> costs{model.core(),
                            model.elimination(101),
                            model.elimination(power(2, 40)),
                            model.layers(2, 100),
                            model.determinants(500),
                            model.elimination(power(2, 300)),
                            model.inverse(200),
                            model.conditioning(300),
                            model.border_product(10, 10, 500),
                            model.projection(8, 500)};
    for (const Route route : {Route::digit_lifting, Route::residue_lifting}) {
        costs.insert(costs.end(), {model.search(route, true), model.solutions(route, 4, 2000), model.set_up(route)});
    }
    return costs;
}

}  // namespace

TEST(CostModel, IsFiniteAndGrowsWithTheOrder) {
    for (const std::uint64_t seed : {0, 1}) {
        const testing::Setting setting(seed);
        for (const std::size_t bits : {1, 15, 16, 64, 5000}) {
            std::vector<Cost> smaller = every_estimate(Model({30, 30, bits}, setting.context));
            for (std::size_t n = 100; n <= 1'000'000; n *= 10) {
                const std::vector<Cost> costs = every_estimate(Model({n, n, bits}, setting.context));
                for (std::size_t k = 0; k < costs.size(); ++k) {
                    ASSERT_TRUE(std::isfinite(costs[k].nanoseconds) && std::isfinite(costs[k].bytes)) << k;
                    ASSERT_GE(costs[k].nanoseconds, smaller[k].nanoseconds) << k << " at order " << n;
                    ASSERT_GE(costs[k].bytes, smaller[k].bytes) << k << " at order " << n;
                }
                smaller = costs;
            }
        }
    }
}

TEST(CostModel, HasTheExponentsOfItsAlgorithms) {
    const testing::Setting setting;
    const auto exponent = [&](const auto& estimate) {
        return std::log2(estimate(Model({40'000, 40'000, 8}, setting.context)) /
                         estimate(Model({20'000, 20'000, 8}, setting.context)));
    };
    EXPECT_NEAR(exponent([](const Model& m) { return m.determinants(1).nanoseconds; }), 3, 0.05);
    EXPECT_NEAR(exponent([](const Model& m) { return m.determinants(1).bytes; }), 2, 0.05);
    EXPECT_NEAR(exponent([](const Model& m) { return m.digit_step().nanoseconds(12); }), 2, 0.05);
    EXPECT_NEAR(exponent([](const Model& m) { return m.search(Route::digit_lifting, false).nanoseconds; }), 3, 0.15);
}

TEST(CostModel, LeavesTheThreadsOut) {
    testing::Setting one;
    testing::Setting many;
    one.options.threads = 1;
    many.options.threads = 64;
    const std::vector<Cost> costs = every_estimate(Model({500, 500, 100}, one.context));
    const std::vector<Cost> others = every_estimate(Model({500, 500, 100}, many.context));
    for (std::size_t k = 0; k < costs.size(); ++k) EXPECT_EQ(costs[k].nanoseconds, others[k].nanoseconds);
}

TEST(CostModel, BlocksFitTheLattice) {
    const testing::Setting setting;
    for (const std::size_t n : {100, 1000, 100'000}) {
        for (const std::size_t count : {1, 5, 18, 200}) {
            const BlockShape shape = cheapest_blocks(count, Model({n, n, 8}, setting.context).digit_step(), real(n));
            EXPECT_TRUE(shape.vectors >= 1 && shape.vectors <= std::min(count, largest_block));
            EXPECT_TRUE(shape.probes >= shape.vectors && shape.vectors + shape.probes <= largest_lattice);
        }
    }
}

TEST(CostModel, ForeseesTheLengthAndTheMemoryOfARandomSystem) {
    testing::Setting setting;
    Random random(1);
    const Matrix a = testing::random_matrix(random, 200, 200, 8);
    const auto operand = std::make_shared<Operand>(a, setting.context);
    const Model model(operand->sizes(), setting.context);
    const auto solver = nonsingular_solver(operand, Route::digit_lifting, 4, setting.context);
    const std::size_t bits = bit_length(solver->append(random_vectors(1, 200, setting.context), 1));
    EXPECT_TRUE(bits <= model.determinant_bits() && 4 * bits > 3 * model.determinant_bits()) << bits;
    const double foreseen = model.lifting(Route::digit_lifting, 1, 2 * bits, bits).bytes;
    EXPECT_NEAR(std::log2(setting.context.held_bytes() / foreseen), 0, 1);
}

}  // namespace smith::detail
