// The folder of a checkpoint is copied again and again while two ranks work, and other numbers of ranks resume each
// copy.
#include <gtest/gtest.h>
#include <unistd.h>

#include <filesystem>
#include <set>

#include "cluster/together.hpp"
#include "smith/smith.hpp"
#include "support/matrices.hpp"
#include "support/ranks.hpp"

namespace smith::testing {
namespace {

namespace fs = std::filesystem;

/// Returns the steps of the first rank.
std::vector<std::string> run_saving(const Matrix& a, const Massager& expected, std::size_t count,
                                    const fs::path& folder, double interval,
                                    const std::function<void()>& on_meeting = nullptr) {
    Checkpoint checkpoint(folder, "job", interval);
    Stats stats;
    on_ranks(
        count,
        [&](detail::Transport& transport) {
            Options options{.threads = 1};
            if (transport.index() == 0) {
                options.stats = &stats;
                options.checkpoint = &checkpoint;
            }
            detail::run_together(transport, options, [&](const Options& shared) {
                const Massager found = massager(a, shared);
                EXPECT_TRUE(found.S == expected.S && found.M == expected.M && found.U == expected.U &&
                            found.T == expected.T)
                    << folder;
            });
        },
        on_meeting);
    return stats.steps;
}

void expect_resumes(const Matrix& a, std::size_t spacing, const std::vector<std::string>& kinds) {
    const fs::path root = fs::temp_directory_path() / ("smith-resuming-" + std::to_string(getpid()));
    fs::create_directories(root);
    const Massager expected = massager(a);
    std::size_t meetings = 0;
    std::size_t copies = 0;
    run_saving(a, expected, 2, root / "live", 0, [&] {
        if (++meetings % spacing == 0) fs::copy(root / "live", root / std::to_string(copies++));
    });
    EXPECT_GE(copies, 8);
    std::set<std::string> steps;
    for (std::size_t k = 0; k < copies; ++k) {
        for (const std::string& step : run_saving(a, expected, k % 2 == 0 ? 1 : 3, root / std::to_string(k), 1e6))
            steps.insert(step);
    }
    for (const std::string& kind : kinds) EXPECT_TRUE(steps.contains("resumed from the checkpoint: " + kind)) << kind;
    fs::remove_all(root);
}

TEST(Resuming, InsideEliminationsAndLiftingByDigits) {
    Random random(0);
    Matrix a = random_matrix(random, 200, 200, 3);
    // Many factors 2, for a tail with rows that are set aside.
    for (std::size_t i = 0; i < a.rows(); i += 3) {
        for (Integer& entry : a.row(i)) entry *= 2;
    }
    expect_resumes(a, 19, {"inverse", "determinant bound", "lifting", "elimination"});
}

TEST(Resuming, InsideLiftingByResidues) {
    Random random(0);
    expect_resumes(random_matrix(random, 100, 100, 250), 83, {"probing by residues", "lifting by residues"});
}

}  // namespace
}  // namespace smith::testing
