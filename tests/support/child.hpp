// For tests that change the process, or that would hang.
#pragma once

#include <gtest/gtest.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <cstdio>
#include <fstream>
#include <thread>

#include "backend/parallel.hpp"
#include "system/memory.hpp"

namespace smith::testing {

/// qemu-user crashes when the child of a process with several threads starts one.
constexpr bool can_start_threads_after_fork = SMITH_IS_EMULATED == 0;

/// Runs the body in a forked child. Its failures, a crash and a hang all fail the test.
template <class Body>
void in_child(const Body& body) {
    constexpr unsigned seconds_of_a_hang = 600;
    (void)std::fflush(nullptr);
    const pid_t child = fork();
    ASSERT_GE(child, 0);
    if (child == 0) {
        alarm(seconds_of_a_hang);
        EXPECT_NO_THROW(body());
        (void)std::fflush(nullptr);
        _exit(::testing::Test::HasFailure() ? 1 : 0);
    }
    int status = -1;
    waitpid(child, &status, 0);
    EXPECT_EQ(status, 0);
}

/// Runs the body once on each thread of the call. It ends only if they are all there at once.
template <class Body>
void on_every_thread(detail::Context& context, const Body& body) {
    constexpr double long_nanoseconds = 1e9;
    const auto threads = static_cast<std::size_t>(context.options().threads);
    std::atomic<std::size_t> arrived = 0;
    detail::parallel_for(context, threads, long_nanoseconds, [&](std::size_t) {
        for (++arrived; arrived < threads;) std::this_thread::yield();
        body();
    });
}

/// As `ulimit -v`, leaving this many bytes beyond those in use. False where that has no effect, as under qemu.
inline bool leave_address_space(std::size_t bytes) {
    std::size_t pages = 0;
    if (!(std::ifstream("/proc/self/statm") >> pages)) return false;
    rlimit limit{};
    getrlimit(RLIMIT_AS, &limit);
    limit.rlim_cur = pages * static_cast<std::size_t>(sysconf(_SC_PAGESIZE)) + bytes;
    return setrlimit(RLIMIT_AS, &limit) == 0 && !detail::can_spare_address_space(1, bytes);
}

}  // namespace smith::testing
