// How many threads a call takes, and where they run. OpenMP's settings decide, though the threads are the library's.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace smith::detail {

/// For Options::threads = `asked`. The default is OpenMP's; unless OMP_NUM_THREADS is set, a CPU quota lowers it.
/// Inside a parallel region of the caller it is 1, unless the caller allows nested regions.
int threads_for_call(int asked);

/// How many threads can run at once: the processors of the affinity mask, or the CPU quota if that is less.
int usable_processors();

/// What a process may use of its machine.
struct ProcessorClaim {
    /// The numbers of the processors that it may run on.
    std::vector<int> processors;
    /// Its quota of their time, which others with the same are taken to share.
    std::size_t quota = SIZE_MAX;
};
ProcessorClaim own_processor_claim();
/// The threads for one of the claims on a machine: each of its processors is split among those that may run there.
int fair_share(const ProcessorClaim& own, std::span<const ProcessorClaim> all);

/// Whether OMP_WAIT_POLICY asks idle threads to sleep at once.
bool waits_passively();

/// OMP_PROC_BIND pins the caller to one place, which a new thread inherits. This frees that thread to use them all.
void spread_over_places();

}  // namespace smith::detail
