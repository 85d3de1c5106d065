#include "smith/each.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "smith/error.hpp"
#include "smith/modular.hpp"
#include "support/matrices.hpp"

namespace smith::detail {
namespace {

TEST(Stack, AgreesWithTheOracleUpToTheLargestEntries) {
    Random random(1);
    for (const auto& [rows, cols] :
         {std::pair<std::size_t, std::size_t>{4, 4}, {2, 5}, {3, 1}, {1, 1}, {0, 2}, {0, 0}}) {
        constexpr std::size_t count = 640;
        const std::size_t size = rows * cols;
        std::vector<std::int64_t> entries(count * size);
        for (std::size_t k = 0; k < entries.size(); ++k) {
            const std::size_t shift = k / size % 64;
            entries[k] = static_cast<std::int64_t>(random.next()) >> shift;
            if (shift == 0 && random.below(2) == 0) entries[k] = entries[k] < 0 ? INT64_MIN : INT64_MAX;
        }
        const MatrixStack stack{entries, count, rows, cols};
        const Matrix diagonals = smith_diagonals(stack, {.threads = 3});
        const std::vector<std::size_t> all_ranks = ranks(stack);
        const std::vector<Integer> dets = rows == cols ? determinants(stack) : std::vector<Integer>();
        for (std::size_t i = 0; i < count; ++i) {
            const auto own = stack.entries.subspan(i * size, size);
            const Matrix a(rows, cols, {own.begin(), own.end()});
            const std::vector<Integer> expected = testing::oracle_diagonal(a);
            ASSERT_TRUE(std::ranges::equal(diagonals.row(i), expected)) << a;
            ASSERT_EQ(all_ranks[i], expected.size() - std::ranges::count(expected, Integer(0)));
            ASSERT_TRUE(rows != cols || dets[i] == testing::oracle_determinant(a)) << a;
        }
    }
}

TEST(Stack, TakesLargeMatricesOneByOne) {
    constexpr std::size_t n = 130;
    std::vector<std::int64_t> entries(2 * n * n, 1);
    for (std::size_t i = 0; i < n; ++i) entries[n * n + i * (n + 1)] = 2;
    EXPECT_EQ(determinants(MatrixStack{entries, 2, n, n}), (std::vector<Integer>{0, n + 1}));
}

TEST(Stack, RefusesWrongShapesAndStopsWhenAsked) {
    const std::vector<std::int64_t> entries(60'000, 1);
    EXPECT_THROW(ranks(MatrixStack{entries, 7, 2, 3}), InputError);
    EXPECT_THROW(ranks(MatrixStack{{}, 1, std::size_t{1} << 32, std::size_t{1} << 32}), InputError);
    EXPECT_THROW(determinants(MatrixStack{entries, 10'000, 2, 3}), InputError);
    EXPECT_THROW(ranks(MatrixStack{entries, 10'000, 2, 3}, {.max_memory = 1000}), ResourceError);
    EXPECT_THROW(ranks(MatrixStack{entries, 10'000, 2, 3}, {.should_stop = [] { return true; }}), Interrupted);
    EXPECT_EQ(smith_diagonals(MatrixStack{{}, 0, 3, 4}), Matrix(0, 3));
}

TEST(List, KeepsTheOrderOfSmallLargeAndSparseMatrices) {
    Random random(2);
    std::vector<AnyMatrix> matrices;
    for (std::size_t i = 0; i < 300; ++i) {
        const std::size_t n = i == 100 ? 200 : random.below(7);
        matrices.emplace_back(testing::random_matrix(random, n, n, i % 50 == 1 ? 100 : 3));
    }
    matrices[7] = SparseMatrix(1'000'000, 1'000'000, {{5, 6, 4}});
    const std::vector<SmithForm> forms = smith_forms(matrices);
    const std::vector<SmithForm> modular_forms = smith_forms_modulo(matrices, 12);
    const std::vector<std::size_t> all_ranks = ranks(matrices);
    const std::vector<Integer> dets = determinants(matrices);
    for (std::size_t i = 0; i < matrices.size(); ++i) {
        const auto check = [&](const auto& a) {
            EXPECT_EQ(forms[i], smith_form(a));
            EXPECT_EQ(modular_forms[i], smith_form_modulo(a, 12));
            EXPECT_EQ(all_ranks[i], forms[i].rank);
            EXPECT_EQ(dets[i], determinant(a));
        };
        std::visit(check, matrices[i]);
    }
    matrices[9] = Matrix(2, 3);
    EXPECT_THROW(determinants(matrices), InputError);
}

}  // namespace
}  // namespace smith::detail
