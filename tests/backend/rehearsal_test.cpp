#include "bench/rehearsal.hpp"

#include <gtest/gtest.h>

#include <mutex>
#include <set>
#include <stdexcept>
#include <thread>

namespace smith::detail {
namespace {

/// A rehearsal whose clock moves only when told to.
struct Staged {
    explicit Staged(int threads) : options{.threads = threads} {}

    void loop(const std::vector<double>& seconds, IndexCosts costs = IndexCosts::even) {
        parallel_for(
            context, seconds.size(), 1e5, [&](std::size_t i) { now += seconds[i]; }, costs);
    }

    double now = 0;
    Options options;
    Context context{options};
    Rehearsal rehearsal{[this] { return now; }};
};

/// More than the cost of starting the workers of these tests.
constexpr double overhead_seconds = 1e-3;

}  // namespace

TEST(Rehearsal, FollowsAmdahlsLaw) {
    Staged staged(8);
    staged.now += 3;
    {
        const Phase phase(staged.context, "shared");
        staged.rehearsal.mark("alone");
        staged.loop(std::vector<double>(16, 1));
    }
    const Rehearsal::Times& total = staged.rehearsal.total();
    EXPECT_EQ(total.work, 19);
    EXPECT_EQ(total.serial, 3);
    EXPECT_GT(total.predicted, 5);
    EXPECT_LT(total.predicted, 5 + overhead_seconds);
    EXPECT_EQ(staged.rehearsal.phases().at("alone").serial, 3);
    EXPECT_EQ(staged.rehearsal.phases().at("shared").work, 16);
}

TEST(Rehearsal, DealsPiecesAsTheTeamDoes) {
    const auto predicted = [](IndexCosts costs, std::size_t limit) {
        Staged staged(2);
        staged.rehearsal.limit_threads(limit);
        staged.loop({4, 3, 1, 1}, costs);
        return staged.rehearsal.total().predicted;
    };
    EXPECT_NEAR(predicted(IndexCosts::even, 2), 7, overhead_seconds);
    EXPECT_NEAR(predicted(IndexCosts::uneven, 2), 5, overhead_seconds);
    EXPECT_EQ(predicted(IndexCosts::uneven, 1), 9);
}

TEST(Rehearsal, CountsAnErrandOnlyWhileItOutlastsTheLoops) {
    for (const double errand : {1.0, 5.0}) {
        Staged staged(4);
        run_beside(
            staged.context, [&] { staged.now += errand; }, [&] { staged.loop(std::vector<double>(6, 1)); });
        EXPECT_EQ(staged.rehearsal.total().work, 6 + errand);
        EXPECT_NEAR(staged.rehearsal.total().predicted, std::max(2.0, errand), overhead_seconds);
    }
}

TEST(Rehearsal, ChargesForWakingWorkers) {
    Staged staged(4);
    const auto cost_after = [&](double pause) {
        staged.now += pause;
        const double before = staged.rehearsal.total().predicted + pause;
        staged.loop({0, 0, 0, 0});
        return staged.rehearsal.total().predicted - before;
    };
    EXPECT_GT(cost_after(0), 3 * Rehearsal::start_seconds);
    EXPECT_LT(cost_after(0), Rehearsal::wake_seconds);
    EXPECT_GT(cost_after(1), Rehearsal::wake_delay);
}

TEST(Rehearsal, CutsLoopsAsThreadsDo) {
    const Options options{.threads = 3};
    Context context(options);
    const auto cuts = [&] {
        std::mutex mutex;
        std::set<std::size_t> begins;
        parallel_ranges(context, 100, 1e6, [&](std::size_t begin, std::size_t) {
            const std::lock_guard lock(mutex);
            begins.insert(begin);
        });
        return begins;
    };
    const std::set<std::size_t> real = cuts();
    const Rehearsal rehearsal;
    EXPECT_EQ(cuts(), real);
    EXPECT_EQ(rehearsal.total().loops, 1);
}

TEST(Rehearsal, KeepsNestedLoopsAndFailuresOnItsThread) {
    Staged staged(4);
    const std::thread::id caller = std::this_thread::get_id();
    EXPECT_THROW(parallel_for(staged.context, 4, 1e5, [](std::size_t) { throw std::runtime_error("planted"); }),
                 std::runtime_error);
    parallel_for(staged.context, 4, 1e5, [&](std::size_t) {
        EXPECT_EQ(std::this_thread::get_id(), caller);
        staged.loop({1, 1});
    });
    EXPECT_NEAR(staged.rehearsal.total().predicted, 2, overhead_seconds);
}

}  // namespace smith::detail
