// The rows that a sweep leaves, of which only a sample is stored, against the dense route.
#include <gtest/gtest.h>

#include <filesystem>

#include "drivers/homology.hpp"
#include "drivers/invariants.hpp"
#include "smith/checkpoint.hpp"
#include "support/ranks.hpp"
#include "support/settings.hpp"
#include "support/sparse.hpp"

namespace smith::detail {

using namespace testing;

namespace {

struct Withholding : Setting {
    explicit Withholding(std::uint64_t seed = 0) : Setting(seed) {
        for (const Route route : {Route::sparse_elimination, Route::sweep, Route::withheld_rows}) force(route);
        // Rounds withhold rows too.
        if (seed % 7 == 3) forbid(Route::sweep);
        context.tuning.sweep_short_bits = 0;
        context.tuning.spare_vectors = 1 + seed % 2;
        context.tuning.sampled_rows_per_column = 1.5;
    }

    [[nodiscard]] bool has_finished() const { return count(Route::withheld_rows) != 0 && count(Event::gave_way) == 0; }
};

/// [I B; C C B + D], mixed only by its order, with the form of I and D. The columns of D are multiples of `factors`,
/// but for one entry of 1 in the first, which a sample is likely to miss.
Matrix with_tall_core(Random& random, std::size_t rows, const std::vector<int>& factors) {
    constexpr std::size_t pivots = 30;
    const std::size_t cols = pivots + factors.size();
    Matrix a(pivots + rows, cols);
    for (std::size_t i = 0; i < pivots; ++i) {
        a(i, i) = 1;
        for (int k = 0; k < 2; ++k) a(i, pivots + random.below(factors.size())) = random.between(-2, 2);
    }
    for (std::size_t i = pivots; i < a.rows(); ++i) {
        for (int k = 0; k < 3; ++k) {
            const std::size_t source = random.below(pivots);
            const std::int64_t weight = random.between(2, 3);
            for (std::size_t j = 0; j < cols; ++j) a(i, j) += weight * a(source, j);
        }
        for (std::size_t j = 0; j < factors.size(); ++j) a(i, pivots + j) += factors[j] * random.between(-3, 3);
    }
    a(pivots + random.below(rows), pivots) += 1;
    return a;
}

SmithForm by_dense_route(const Matrix& a) {
    Setting setting;
    setting.forbid(Route::sparse_elimination);
    return compute_smith_form(a, setting.context);
}

}  // namespace

TEST(WithheldRows, GiveTheFormOfAllRowsEvenWhereFewOfThemMatter) {
    std::size_t finished = 0;
    std::size_t grown = 0;
    for (std::uint64_t seed = 0; seed < 40; ++seed) {
        Random random(seed);
        const int rare = seed % 3 == 0 ? 0 : seed % 3 == 1 ? 4 : 35;
        Matrix a = with_tall_core(random, 150, {rare, 6, 12, 2, 3, 1, 9, 5});
        for (Integer& entry : a.entries()) entry *= seed % 5 == 0 ? 10 : 1;
        if (seed % 4 == 0) a = a.transposed();
        const SmithForm expected = by_dense_route(a);
        Withholding setting(seed);
        EXPECT_EQ(compute_smith_form(SparseMatrix(a), setting.context), expected) << seed;
        finished += setting.has_finished() ? 1 : 0;
        grown += setting.count(Event::sample_grew);
        EXPECT_EQ(compute_rank(SparseMatrix(a), setting.context), expected.rank) << seed;
    }
    EXPECT_GE(finished, 35U);
    EXPECT_GE(grown, 20U);
}

TEST(WithheldRows, GiveWayToAKernelThatNothingBounds) {
    Random random(1);
    Matrix a = with_tall_core(random, 150, {1, 2, 0, 3, 1, 1, 7});
    for (std::size_t i = 0; i < a.rows(); ++i) a(i, 32) = 2 * a(i, 31) - 3 * a(i, 33);
    Withholding setting;
    EXPECT_EQ(compute_smith_form(SparseMatrix(a), setting.context), by_dense_route(a));
    EXPECT_EQ(setting.count(Event::gave_way), 1U);
}

TEST(WithheldRows, PassOnOnlyTheDependentColumnsOfAllRows) {
    for (std::uint64_t seed = 0; seed < 8; ++seed) {
        Random random(seed);
        const Matrix first = with_tall_core(random, 60, {4, 6, 2, 2, 3, 1}).transposed();
        Matrix second = integer_kernel(first);
        for (std::size_t i = 0; i < second.rows(); ++i) second(i, 0) *= 14;
        Withholding setting(seed);
        const std::vector<SparseMatrix> maps{SparseMatrix(first), SparseMatrix(second)};
        const std::vector<AbelianGroup> expected{{0, by_dense_route(first).torsion}, {0, {14}}, {0, {}}};
        EXPECT_EQ(compute_homology(maps, setting.context), expected) << seed;
        EXPECT_TRUE(setting.has_finished()) << seed;
    }
}

TEST(WithheldRows, ResumeAndAgreeOnAnyRanks) {
    Random random(2);
    const Matrix a = with_tall_core(random, 300, std::vector(20, 6));
    const SmithForm expected = by_dense_route(a);
    const auto check = [&](const auto& change) {
        Withholding setting;
        setting.context.tuning.least_divided_entries = 1;
        change(setting.options);
        EXPECT_EQ(compute_smith_form(SparseMatrix(a), setting.context), expected);
        EXPECT_NE(setting.count(Event::sample_grew), 0U);
    };
    on_ranks(3, [&](Transport& transport) {
        Ranks ranks(transport);
        ranks.run([&] { check([&](Options& options) { options.ranks = &ranks; }); });
    });
    std::string folder = (std::filesystem::temp_directory_path() / "smith-withheld-XXXXXX").string();
    ASSERT_NE(mkdtemp(folder.data()), nullptr);
    for (int run = 0; run < 2; ++run) {
        Checkpoint checkpoint(folder, "job", 0);
        check([&](Options& options) { options.checkpoint = &checkpoint; });
    }
    std::filesystem::remove_all(folder);
}

}  // namespace smith::detail
