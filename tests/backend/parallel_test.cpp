#include "backend/parallel.hpp"

#include <gtest/gtest.h>

#include <atomic>
#include <thread>
#include <vector>

#include "backend/congestion.hpp"
#include "base/fmpz.hpp"
#include "smith/error.hpp"

namespace smith::detail {

TEST(Parallel, VisitsEachIndexOnce) {
    for (const int threads : {1, 2, 5}) {
        for (const double nanoseconds : {1.0, 1e3, 1e7}) {
            Options options;
            options.threads = threads;
            Context context(options);
            std::vector<int> visits(101);
            parallel_for(context, visits.size(), nanoseconds, [&](std::size_t i) { ++visits[i]; });
            EXPECT_EQ(visits, std::vector<int>(101, 1));
        }
    }
}

TEST(Parallel, ASmallLoopEndsNoThread) {
    Options options;
    options.threads = 4;
    Context context(options);
    std::atomic<int> newcomers = 0;
    const auto count_newcomer = [&](std::size_t) {
        thread_local const int number = ++newcomers;
        EXPECT_LE(number, options.threads);
    };
    for (const std::size_t count : {4, 2, 4, 3, 4}) parallel_for(context, count, 1e7, count_newcomer);
}

// The leak sanitizer checks the other half: that those threads leave nothing behind.
TEST(Parallel, IntegersOutliveTheThreadsThatMadeThem) {
    std::vector<Integer> powers(8);
    std::thread([&] {
        Options options;
        options.threads = 3;
        Context context(options);
        parallel_for(context, powers.size(), 1e7, [&](std::size_t i) { powers[i] = power(3, 100 + i); });
    }).join();
    for (std::size_t i = 0; i < powers.size(); ++i) EXPECT_EQ(powers[i], power(3, 100 + i));
}

TEST(Congestion, AStallKeepsShortLoopsOnOneThreadForAWhile) {
    using namespace std::chrono_literals;
    const Congestion::Clock::time_point now(1h);
    Congestion congestion;
    congestion.record(50us, 200us, now);  // a thread woke up
    congestion.record(30ms, 10ms, now);   // the pieces were uneven
    EXPECT_FALSE(congestion.forbids_threads(50us, now));

    congestion.record(50us, 4ms, now);
    EXPECT_TRUE(congestion.forbids_threads(50us, now + 30ms));
    EXPECT_FALSE(congestion.forbids_threads(5ms, now + 30ms));
    EXPECT_FALSE(congestion.forbids_threads(50us, now + 40ms));

    congestion.record(50us, 10min, now);  // the process was suspended
    EXPECT_FALSE(congestion.forbids_threads(50us, now + 1s));
}

TEST(Parallel, PassesOnExceptionsAndInterrupts) {
    Options options;
    options.threads = 2;
    Context quiet(options);
    const auto fail_late = [](std::size_t i) {
        if (i == 9) throw InputError("late");
    };
    EXPECT_THROW(parallel_for(quiet, 10, 1e6, fail_late), InputError);

    options.should_stop = [] { return true; };
    Context watched(options);
    EXPECT_THROW(parallel_for(watched, 10, 1e6, [](std::size_t) {}), Interrupted);
}

TEST(Parallel, AnErrandTakesOneThreadFromTheLoopsBesideIt) {
    for (const int threads : {1, 2, 5}) {
        const Options options{.threads = threads};
        Context context(options);
        std::vector<int> own_visits(40);
        std::vector<int> visits(40);
        const auto errand = [&] {
            EXPECT_EQ(loop_threads(context), 1);
            parallel_for(context, own_visits.size(), 1e6, [&](std::size_t i) { ++own_visits[i]; });
        };
        const auto meanwhile = [&] {
            EXPECT_EQ(loop_threads(context), std::max(1, threads - 1));
            parallel_for(context, visits.size(), 1e6, [&](std::size_t i) { ++visits[i]; });
        };
        for (int round = 0; round < 20; ++round) run_beside(context, errand, meanwhile);
        EXPECT_EQ(own_visits, std::vector<int>(40, 20));
        EXPECT_EQ(visits, own_visits);
        EXPECT_EQ(loop_threads(context), threads);
    }
}

TEST(Parallel, ACallFromACallbackDoesNotWaitForAnErrand) {
    const Options few{.threads = 2};
    const Options many{.threads = 5};
    Context context(few);
    std::atomic<int> visits = 0;
    const auto wait_for_visits = [&] {
        while (visits != 8) std::this_thread::yield();
    };
    run_beside(context, wait_for_visits, [&] {
        Context inner(many);
        parallel_for(inner, 8, 1e6, [&](std::size_t) { ++visits; });
    });
    Context later(many);
    parallel_for(later, 8, 1e6, [&](std::size_t) { ++visits; });
    EXPECT_EQ(visits, 16);
}

TEST(Parallel, PassesOnExceptionsFromEitherSideOfAnErrand) {
    const Options options{.threads = 3};
    Context context(options);
    const auto fail = [] { throw InputError("planted"); };
    EXPECT_THROW(run_beside(context, fail, [] {}), InputError);
    EXPECT_THROW(run_beside(
                     context, [] {}, fail),
                 InputError);
    EXPECT_EQ(loop_threads(context), 3);
}

}  // namespace smith::detail
