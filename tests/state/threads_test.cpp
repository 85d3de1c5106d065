#include <gtest/gtest.h>
#include <omp.h>

#include <csignal>

#include "backend/team.hpp"
#include "smith/smith.hpp"
#include "support/child.hpp"
#include "support/matrices.hpp"
#include "system/processors.hpp"

namespace smith::testing {
namespace {

const Options three_threads{.threads = 3};

void expect_three_threads() {
    detail::Context context(three_threads);
    std::atomic<int> present = 0;
    on_every_thread(context, [&] { ++present; });
    EXPECT_EQ(present, 3);
}

TEST(Fork, ChildrenGetThreadsWhateverTheParentUsed) {
    if (!can_start_threads_after_fork) GTEST_SKIP();
    const Matrix a = vandermonde_matrix(101);
    const SmithForm expected = smith_form(a, three_threads);
    std::atomic<int> members = 0;
#pragma omp parallel num_threads(2)
    ++members;
    ASSERT_EQ(members, 2);
    in_child([&] {
        expect_three_threads();
        EXPECT_EQ(smith_form(a, three_threads), expected);
        in_child(expect_three_threads);
    });
    expect_three_threads();
}

TEST(Fork, ACallbackMayForkAChildThatComputes) {
    const Matrix a = vandermonde_matrix(53);
    const Integer expected = determinant(a);
    int forks = 0;
    const Options forking{.threads = 2, .should_stop = [&] {
                              if (forks++ == 0) in_child([&] { EXPECT_EQ(determinant(a, three_threads), expected); });
                              return false;
                          }};
    detail::Context context(forking);
    on_every_thread(context, [] {});
    EXPECT_GE(forks, 1);
}

TEST(Threads, OpenMpGivesTheDefault) {
    const int before = omp_get_max_threads();
    omp_set_num_threads(1);
    EXPECT_EQ(detail::threads_for_call(0), 1);
    EXPECT_EQ(detail::threads_for_call(5), 5);
    omp_set_num_threads(detail::usable_processors());
    EXPECT_EQ(detail::threads_for_call(0), detail::usable_processors());
    omp_set_num_threads(before);
#pragma omp parallel num_threads(2)
    EXPECT_EQ(detail::threads_for_call(5), 1);
}

TEST(Threads, WorkersLeaveSignalsToTheProgram) {
    detail::Context context(three_threads);
    std::atomic<int> listening = 0;
    on_every_thread(context, [&] {
        sigset_t blocked;
        pthread_sigmask(SIG_BLOCK, nullptr, &blocked);
        listening += sigismember(&blocked, SIGINT) == 0 ? 1 : 0;
    });
    EXPECT_EQ(listening, 1);
}

TEST(Threads, EachShareRunsOnceWhetherWorkersSpinSleepOrComeLate) {
    struct Tally final : detail::SharedWork {
        void run_share(std::size_t share, bool /*is_on_caller*/) noexcept override { ++runs[share]; }
        std::vector<int> runs = std::vector<int>(4);
    } tally;
    ASSERT_EQ(detail::gather_team(tally.runs.size()), tally.runs.size());
    constexpr int rounds = 20'000;
    constexpr int rounds_between_naps = 1000;
    for (int round = 1; round <= rounds; ++round) {
        detail::run_on_team(tally, tally.runs.size());
        ASSERT_EQ(tally.runs, std::vector<int>(tally.runs.size(), round));
        if (round % rounds_between_naps == 0) std::this_thread::sleep_for(std::chrono::milliseconds(2));
    }
}

TEST(Threads, ACallGoesOnWithTheThreadsThatFit) {
    const Matrix a = vandermonde_matrix(101);
    const Integer expected = determinant(a);
    in_child([&] {
        constexpr std::size_t room = std::size_t{400} << 20;
        constexpr int many = 200;
        if (!leave_address_space(room)) return;
        EXPECT_LT(detail::gather_team(many), 10);
        EXPECT_EQ(determinant(a, {.threads = many}), expected);
    });
}

TEST(Threads, ADestructorThatOutlivesTheWorkersRunsAlone) {
    static std::size_t last_team = 0;
    struct LastCall {
        ~LastCall() { last_team = detail::gather_team(2); }
    };
    std::thread([] {
        thread_local const LastCall call;
        expect_three_threads();
    }).join();
    EXPECT_EQ(last_team, 1);
}

}  // namespace
}  // namespace smith::testing
