#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>

#include "certify/cofactor.hpp"
#include "massager/dense_evidence.hpp"
#include "smith/checkpoint.hpp"
#include "smith/error.hpp"
#include "support/matrices.hpp"

namespace smith::detail {

TEST(Cofactor, GoesOnFromTheSavedPrimesOnOtherThreads) {
    std::string folder = (std::filesystem::temp_directory_path() / "smith-checkpoint-XXXXXX").string();
    ASSERT_NE(mkdtemp(folder.data()), nullptr);
    Checkpoint checkpoint(folder, "job", 0);
    const auto files = [&] { return std::distance(std::filesystem::directory_iterator(folder), {}); };
    Random random(6);
    const Matrix a = testing::random_matrix(random, 100, 100, 200);
    // A divisor of 1 leaves the whole determinant to over a thousand primes.
    const auto determinant = [&](int threads, bool stops_after_save) {
        Stats stats;
        Options options{.threads = threads, .stats = &stats};
        Context context(options);
        const auto operand = std::make_shared<Operand>(a, context);
        const auto solver = nonsingular_solver(operand, Route::digit_lifting, 4, context);
        Context watched(options);
        DenseEvidence evidence(*operand, context);
        Cofactor cofactor(*solver, evidence, watched);
        options.checkpoint = &checkpoint;
        const auto before = files();
        // During a save, the count includes the unfinished file.
        options.should_stop = [&] { return stops_after_save && watched.phase() != "checkpoints" && files() > before; };
        cofactor.close_gap(1);
        EXPECT_EQ(stats.steps.back().starts_with("resumed"), !stops_after_save);
        return cofactor.known(1);
    };
    const Integer expected = testing::oracle_determinant(a);
    try {
        EXPECT_EQ(determinant(1, true), expected);
    } catch (const Interrupted&) {  // NOLINT(bugprone-empty-catch): as it should, unless it outran the polls
    }
    EXPECT_EQ(determinant(3, false), expected);
    std::filesystem::remove_all(folder);
}

}  // namespace smith::detail
