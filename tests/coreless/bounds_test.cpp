// Each bound against exact determinants, also where the assumptions of its proof nearly fail.
#include <gtest/gtest.h>

#include "coreless/dissection.hpp"
#include "coreless/dominance.hpp"
#include "coreless/iteration.hpp"
#include "coreless/samples.hpp"
#include "coreless/sparse_bound.hpp"
#include "support/settings.hpp"
#include "support/sparse.hpp"

namespace smith::detail {

using namespace testing;

TEST(SparseBound, IsTightOnWellConditionedMatrices) {
    for (std::uint64_t seed = 0; seed < 40; ++seed) {
        Setting setting(seed);
        Random random(seed);
        const std::size_t n = 2 + random.below(seed < 36 ? 80 : 300);
        const Matrix a = seed % 3 == 0   ? random_sparse(random, n, n, 4, 9)
                         : seed % 3 == 1 ? random_dominant(random, n, seed % 4, 5, seed % 2 == 0)
                                         : grid_laplacian(2 + seed / 3).dense();
        const Integer exact = abs(oracle_determinant(a));
        const Integer bound = SparseBound(compressed(a), setting.context).value(setting.context);
        EXPECT_GE(bound, exact) << seed;
        EXPECT_TRUE(exact == 0 || bound <= exact + exact / 8) << seed;
    }
}

TEST(SparseBound, HoldsForTheLongestEntriesAndNearlySingularMatrices) {
    constexpr std::int64_t largest = 1 << 24;
    for (std::uint64_t seed = 0; seed < 300; ++seed) {
        Setting setting(seed);
        Random random(seed);
        const std::size_t n = 2 + random.below(40);
        Matrix a = seed % 3 == 0 ? random_dominant(random, n, 0, largest / 2 - 1, false) : Matrix(n, n);
        // Each row nearly cancels the next, or the inverse grows by a factor in each row.
        for (std::size_t i = 0; seed % 3 != 0 && i < n; ++i) {
            const std::size_t next = (i + 1) % n;
            a(i, i) = seed % 3 == 1 ? largest - random.between(0, 1) : 1;
            a(i, next) = seed % 3 == 1 ? random.between(0, 1) - largest
                         : next == 0   ? 0
                                       : random.between(2, 1 << seed % 24 | 2);
        }
        EXPECT_GE(SparseBound(compressed(a), setting.context).value(setting.context), abs(oracle_determinant(a)))
            << seed;
    }
}

TEST(SparseBound, EveryOrderGivesTheSameProduct) {
    Setting setting;
    const Compressed a = compressed(grid_laplacian(14).dense());
    const auto row = [&](std::size_t i, const auto& add) { a.for_each_in_row(i, add); };
    // The rows of a are cliques that hold its edges.
    for (const GroupedOrder& order : {minimum_degree_order(a, setting.context), dissection_order(a, setting.context),
                                      GroupedOrder{index_range(0, a.rows()), index_range(1, a.rows() + 1)}}) {
        ASSERT_TRUE(std::ranges::is_permutation(order.order, index_range(0, a.rows())));
        const auto diagonal =
            Fronts(a, order, setting.context).diagonal(row, std::vector<double>(a.rows(), 1), setting.context);
        double bits = 0;
        for (const double x : diagonal.value()) bits += 2 * std::log2(x);
        EXPECT_NEAR(bits, approximate_log2(oracle_determinant(grid_laplacian(14).dense())), 1e-6);
    }
}

TEST(Compressed, RefusesEntriesThatWouldNotBeExact) {
    const auto takes = [](const Matrix& a) { return Compressed::of(make_block(SparseMatrix(a), {}), {}).has_value(); };
    constexpr int largest = 1 << 24;
    EXPECT_TRUE(takes(Matrix{{largest, -largest, largest, largest}}));
    EXPECT_FALSE(takes(Matrix{{largest + 1}}));
    EXPECT_FALSE(takes(Matrix{{power(2, 100)}}));
    EXPECT_FALSE(takes(Matrix{{largest, -largest, largest, largest, 1}}));
    EXPECT_FALSE(takes(Matrix{{largest, -largest, largest, largest, 1}}.transposed()));
}

TEST(Dominance, IsShownOnlyForDefiniteMatrices) {
    Random random(1);
    EXPECT_FALSE(is_shown_dominant(compressed(random_laplacian(random, 30, 1, 3)), {}));
    EXPECT_FALSE(is_shown_dominant(compressed(Matrix{{2, 0, 0}, {0, 1, -1}, {0, -1, 1}}), {}));
    EXPECT_FALSE(is_shown_dominant(compressed(Matrix{{-3, 1}, {1, -3}}), {}));
    EXPECT_TRUE(is_shown_dominant(compressed(Matrix{{1, 3}, {3, 20}}), {}));
    std::size_t shown = 0;
    for (int trial = 0; trial < 400; ++trial) {
        const std::size_t n = 2 + random.below(6);
        Matrix a = random_dominant(random, n, 1, 4, trial % 2 == 0);
        for (std::size_t i = 0; i < n; ++i) a(i, i) += random.between(-2, 3);
        if (!is_shown_dominant(compressed(a), {})) continue;
        ++shown;
        for (std::size_t k = 1; k <= n; ++k)
            ASSERT_GT(oracle_determinant(submatrix(a, index_range(0, k), index_range(0, k))), 0);
    }
    EXPECT_TRUE(shown > 100 && shown < 400) << shown;
}

TEST(ProductBound, HoldsHoweverTheIterationWent) {
    std::size_t tried = 0;
    for (std::uint64_t seed = 0; seed < 60; ++seed) {
        Setting setting(seed);
        Random random(seed);
        setting.force(Route::iteration);
        const bool is_hostile = seed % 3 == 0;
        const Matrix a = random_dominant(random, 2 + random.below(120), is_hostile ? 0 : 2,
                                         is_hostile ? 1 << (3 + seed % 20) : 4, seed % 5 == 0);
        std::optional<Iteration> iteration = try_iteration(compressed(a), INFINITY, setting.context);
        ASSERT_TRUE(iteration || is_hostile) << seed;
        if (!iteration) continue;
        ++tried;
        const SparseOperator matrix(compressed(a), iteration->sizes, setting.context);
        const Integer exact = oracle_determinant(a);
        const Integer tight = bound_by_products(matrix, *iteration, 1e-9, setting.context);
        EXPECT_TRUE(tight >= exact && (is_hostile || tight <= exact + exact / 100)) << seed;
        for (float& weight : iteration->weights)
            weight *= seed % 2 == 0 ? 1e30F : static_cast<float>(random.between(-3, 3));
        EXPECT_GE(bound_by_products(matrix, *iteration, 0.5, setting.context), exact) << seed;
    }
    EXPECT_GT(tried, 45U);
}

}  // namespace smith::detail
