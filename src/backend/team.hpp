// The one place that starts threads.
//
// They are not OpenMP's. GNU OpenMP hangs in a forked child if any library of the parent has used it, which the child
// cannot find out, and it ends the process when it cannot start a thread.
#pragma once

#include <chrono>
#include <cstddef>

namespace smith::detail {

/// Bridges the serial steps between the loops of one call. Waking a thread that sleeps takes some 50 us.
constexpr std::chrono::microseconds longest_spin{1000};

/// Work in several shares that may run side by side, or one after another in any order.
class SharedWork {
public:
    virtual void run_share(std::size_t share, bool is_on_caller) noexcept = 0;

protected:
    ~SharedWork() = default;
};

/// Starts workers for the calling thread until its team, itself included, has `wanted` members, or the system refuses.
/// Returns the team's size, at most `wanted`. The workers end with the thread; a forked child starts its own.
std::size_t gather_team(std::size_t wanted);

/// Runs share 0 on the calling thread, and offers share t to worker t, for t below a size that gather_team gave.
/// The caller does not wait for a worker that has yet to start: it runs that share too.
void run_on_team(SharedWork& work, std::size_t size);

/// The same for two shares, of which the last worker of such a team gets the second. It leaves the team for that time,
/// so share 0 may run loops on the others.
void run_with_lent_worker(SharedWork& work, std::size_t size);

}  // namespace smith::detail
