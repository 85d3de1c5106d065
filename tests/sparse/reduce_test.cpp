// Every step of sparse elimination, forced on small matrices, against FLINT and planted answers.
#include "sparse/reduce.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "drivers/invariants.hpp"
#include "smith/error.hpp"
#include "support/sparse.hpp"

namespace smith::testing {
namespace {

using detail::Context;
using detail::Goal;
using detail::Tuning;
using Entries = std::vector<SparseMatrix::Entry>;

void expect_on_every_route(const Matrix& a, const std::vector<Integer>& diagonal) {
    SCOPED_TRACE(::testing::Message() << a);
    const auto zeros = static_cast<std::size_t>(std::count(diagonal.begin(), diagonal.end(), 0));
    const bool is_square = a.rows() == a.cols();
    const Integer expected = is_square ? oracle_determinant(a) : 0;
    for (const Tuning& tuning : every_sparse_route()) {
        Context context(default_options);
        context.tuning = tuning;
        EXPECT_EQ(compute_smith_form(a, context).diagonal(), diagonal);
        EXPECT_EQ(compute_smith_form(SparseMatrix(a).transposed(), context).diagonal(), diagonal);
        EXPECT_EQ(compute_rank(a, context), diagonal.size() - zeros);
        if (!is_square) continue;
        EXPECT_EQ(compute_determinant(a, context), expected);
        EXPECT_EQ(compute_is_unimodular(a, context), expected == 1 || expected == -1);
    }
}

/// Far less than any of the large matrices below would take as an array.
Options tight_memory() {
    Options options;
    options.max_memory = 50'000'000;
    return options;
}

TEST(SparseElimination, MatchesFlintOnRandomEntries) {
    for (const Matrix& a : sparse_samples(280)) expect_on_every_route(a, oracle_diagonal(a));
}

TEST(SparseElimination, FindsPlantedFormsOfAnyShapeAndRank) {
    const std::vector<Integer> multipliers{1, 2, 1000, detail::power(3, 25)};
    Random random(2);
    for (std::size_t trial = 0; trial < 30; ++trial) {
        const std::size_t rows = 2 + random.below(30);
        Matrix a(rows, trial % 3 == 0 ? 2 + random.below(30) : rows);
        const std::size_t side = std::min(a.rows(), a.cols());
        const std::size_t planted_rank = trial % 5 < 3 ? side : 1 + random.below(side);
        std::vector<Integer> diagonal = random_chain(random, planted_rank, random.below(planted_rank + 1), 3);
        diagonal.resize(side);
        for (std::size_t i = 0; i < side; ++i) a(i, i) = diagonal[i];
        expect_on_every_route(scrambled(a, random, 2 * side, multipliers[trial % multipliers.size()]), diagonal);
    }
}

TEST(SparseElimination, GoesOnWhenWordsOverflow) {
    // Each pivot multiplies an entry by `step`, so it crosses 15, 31 and 62 bits.
    for (const int step : {2, 3, -181, 46341}) {
        constexpr std::size_t n = 66;
        Matrix a(n, n);
        for (std::size_t i = 0; i < n; ++i) {
            a(i, i) = step;
            a(i, (i + 1) % n) = -1;
        }
        std::vector<Integer> diagonal(n, 1);
        diagonal.back() = detail::power(step, n) - 1;
        expect_on_every_route(a, diagonal);
    }
}

TEST(SparseElimination, MemoryFollowsTheNonzeros) {
    constexpr std::size_t n = 1'000'000'000;
    const SparseMatrix a(n, n, {{5, n - 1, 4}, {n - 1, 7, 6}, {n - 1, 0, 9}});
    EXPECT_EQ(smith_form(a, tight_memory()), (SmithForm{n, n, 2, {12}}));
    EXPECT_EQ(rank(a, tight_memory()), 2U);
    EXPECT_EQ(determinant(a, tight_memory()), 0);
    EXPECT_FALSE(is_unimodular(a, tight_memory()));
    EXPECT_EQ(smith_form(SparseMatrix(0, SIZE_MAX, {})), (SmithForm{0, SIZE_MAX, 0, {}}));
    EXPECT_EQ(determinant(SparseMatrix()), 1);
    EXPECT_EQ(smith_form(cycle_laplacian(30000), tight_memory()), (SmithForm{30000, 30000, 29999, {30000}}));
}

TEST(SparseElimination, StaysSparseWithoutUnits) {
    constexpr std::size_t n = 10000;
    const SparseMatrix cycle = cycle_laplacian(n);
    Entries doubled(cycle.entries().begin(), cycle.entries().end());
    for (auto& entry : doubled) entry.value *= 2;
    std::vector<Integer> torsion(n - 1, 2);
    torsion.back() = 2 * n;
    EXPECT_EQ(smith_form(SparseMatrix(n, n, doubled), tight_memory()).torsion, torsion);

    Entries diagonal;
    Entries coprime;
    for (std::size_t i = 0; i < n; ++i) {
        diagonal.push_back({i, i, i % 2 == 0 ? 4 : -6});
        coprime.insert(coprime.end(), {{i, i, 3}, {i, (i + 1) % n, -2}});
    }
    torsion.assign(n / 2, 2);
    torsion.resize(n, 12);
    EXPECT_EQ(smith_form(SparseMatrix(n, n, diagonal), tight_memory()).torsion, torsion);
    const Integer order = detail::power(3, n) - detail::power(2, n);
    EXPECT_EQ(smith_form(SparseMatrix(n, n, coprime), tight_memory()).torsion, std::vector{order});
    EXPECT_EQ(determinant(SparseMatrix(n, n, coprime), tight_memory()), order);
}

TEST(SparseElimination, SweepsAGridDownToItsWidth) {
    constexpr std::size_t k = 24;
    const SparseMatrix grid = grid_laplacian(k);
    Context context(default_options);
    context.tuning.sparse_patience = 0;
    const detail::Reduction reduction = reduce_sparse(grid, {}, Goal::smith_form, context);
    EXPECT_GE(reduction.pivots.size(), k * k - k);

    // The same group from k x k blocks: U_k(T) for the recurrence U_(j+1) = T U_j - U_(j-1).
    Matrix t(k, k);
    for (const auto& entry : grid.entries()) {
        if (entry.row < k && entry.col < k) t(entry.row, entry.col) = entry.value;
    }
    Matrix previous(k, k);
    Matrix current = Matrix::identity(k);
    for (std::size_t j = 0; j < k; ++j) {
        Matrix next = t * current;
        for (std::size_t e = 0; e < k * k; ++e) next.entries()[e] -= previous.entries()[e];
        previous = std::exchange(current, next);
    }
    EXPECT_EQ(compute_smith_form(grid, context).torsion, smith_form(current).torsion);
    EXPECT_EQ(compute_determinant(grid, context), oracle_determinant(current));
}

TEST(SparseElimination, SplitsComponentsAndDropsRepeats) {
    // Rows 0 and 1 are one block, with a column repeated; rows 2 to 4 another, with a row repeated.
    const Matrix a{{2, 3, -2, 0, 0}, {5, 7, -5, 0, 0}, {0, 0, 0, 4, 6}, {0, 0, 0, -4, -6}, {0, 0, 0, 6, 4}};
    Context context(default_options);
    const detail::Reduction reduction = reduce_sparse(SparseMatrix(a), {}, Goal::smith_form, context);
    ASSERT_EQ(reduction.cores.size(), 2U);
    EXPECT_EQ(dense_entries(reduction.cores[0]), (Matrix{{2, 3}, {5, 7}}));
    EXPECT_EQ(dense_entries(reduction.cores[1]), (Matrix{{2, 3}, {3, 2}}));
    EXPECT_EQ(reduction.cores[1].frame.scale, 2);
}

TEST(SparseElimination, RefusesWorkPastTheMemoryLimit) {
    const auto refusal = [](const SparseMatrix& a, std::size_t limit, Method method) -> std::string {
        Options options;
        options.max_memory = limit;
        options.method = method;
        try {
            smith_form(a, options);
        } catch (const ResourceError& error) {
            return error.what();
        }
        return "";
    };
    EXPECT_TRUE(refusal(cycle_laplacian(5000), 100'000, Method::automatic).starts_with("sparse elimination needs"));
    EXPECT_TRUE(
        refusal(cycle_laplacian(5000), 10'000'000, Method::bls).starts_with("a dense 5000 x 5000 matrix needs"));
    Random random(3);
    Matrix scattered(300, 300);
    for (Integer& entry : scattered.entries()) entry = random.below(16) == 0 ? random.between(2, 30000) : 0;
    EXPECT_NE(refusal(SparseMatrix(scattered), 800'000, Method::automatic).find(" core needs"), std::string::npos);
}

TEST(SparseElimination, IsChosenByTheEntriesAndTheMethod) {
    const auto is_used = [](const auto& a, Method method) {
        const Options options{.method = method};
        Context context(options);
        compute_smith_form(a, context);
        return context.tally.routes[detail::Route::sparse_elimination] != 0;
    };
    EXPECT_TRUE(is_used(Matrix::identity(30), Method::automatic));
    EXPECT_FALSE(is_used(Matrix::identity(30), Method::bls));
    EXPECT_FALSE(is_used(SparseMatrix(Matrix::identity(30)), Method::bls));
    EXPECT_FALSE(is_used(SparseMatrix(vandermonde_matrix(13)), Method::automatic));
}

TEST(SparseElimination, CanBeInterrupted) {
    Options options;
    options.should_stop = [] { return true; };
    EXPECT_THROW(smith_form(cycle_laplacian(1000), options), Interrupted);
}

}  // namespace
}  // namespace smith::testing
