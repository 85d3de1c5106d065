#include "system/processors.hpp"

#include <omp.h>
#include <sched.h>
#include <strings.h>

#include <algorithm>
#include <cstdlib>
#include <numeric>
#include <vector>

#include "system/cgroup.hpp"

namespace smith::detail {
namespace {

int within_quota(int threads) {
    return static_cast<int>(std::min(static_cast<std::size_t>(threads), cgroup_limits().processors));
}

int default_threads() {
    static const bool is_chosen_by_user = std::getenv("OMP_NUM_THREADS") != nullptr;
    return is_chosen_by_user ? omp_get_max_threads() : within_quota(omp_get_max_threads());
}

}  // namespace

int threads_for_call(int asked) {
    constexpr int most_threads = 256;
    if (asked == 1 || omp_get_active_level() >= omp_get_max_active_levels()) return 1;
    return std::min({asked > 0 ? asked : default_threads(), omp_get_thread_limit(), most_threads});
}

int usable_processors() { return within_quota(omp_get_num_procs()); }

ProcessorClaim own_processor_claim() {
    ProcessorClaim claim{{}, cgroup_limits().processors};
    std::vector<int>& all = claim.processors;
    // Binding has narrowed this thread's own mask to one place.
    for (int place = 0; omp_get_proc_bind() != omp_proc_bind_false && place < omp_get_num_places(); ++place) {
        const std::size_t known = all.size();
        all.resize(known + static_cast<std::size_t>(omp_get_place_num_procs(place)));
        omp_get_place_proc_ids(place, all.data() + known);
    }
#ifdef __linux__
    if (cpu_set_t mask; all.empty() && sched_getaffinity(0, sizeof mask, &mask) == 0) {
        for (int processor = 0; processor < CPU_SETSIZE; ++processor) {
            if (CPU_ISSET(processor, &mask)) all.push_back(processor);
        }
    }
#endif
    if (all.empty()) {
        all.resize(static_cast<std::size_t>(omp_get_num_procs()));
        std::iota(all.begin(), all.end(), 0);
    }
    std::ranges::sort(all);
    all.erase(std::unique(all.begin(), all.end()), all.end());
    return claim;
}

int fair_share(const ProcessorClaim& own, std::span<const ProcessorClaim> all) {
    double share = 1e-9;  // so that rounding loses no whole processor
    for (const int processor : own.processors) {
        const auto may_use_it = [&](const ProcessorClaim& claim) {
            return std::ranges::binary_search(claim.processors, processor);
        };
        share += 1.0 / static_cast<double>(std::ranges::count_if(all, may_use_it));
    }
    const auto under_quota = static_cast<std::size_t>(std::ranges::count(all, own.quota, &ProcessorClaim::quota));
    return static_cast<int>(
        std::max<std::size_t>(1, std::min(static_cast<std::size_t>(share), own.quota / under_quota)));
}

bool waits_passively() {
    const char* policy = std::getenv("OMP_WAIT_POLICY");
    return policy != nullptr && strcasecmp(policy, "passive") == 0;
}

void spread_over_places() {
#ifdef __linux__
    if (omp_get_proc_bind() == omp_proc_bind_false) return;
    cpu_set_t all;
    CPU_ZERO(&all);
    for (const int processor : own_processor_claim().processors) CPU_SET(processor, &all);
    sched_setaffinity(0, sizeof all, &all);  // if it fails, the thread is only slower
#endif
}

}  // namespace smith::detail
