#include "core/context.hpp"

#include <omp.h>

#include <algorithm>

#include "core/fmpz.hpp"
#include "core/memory.hpp"
#include "smith/error.hpp"

namespace smith::detail {

Context::Context(const Options& options)
    : options_(options), random_(options.seed), is_watched_(options.on_progress || options.should_stop) {
    if (options.threads < 0) throw InputError("the number of threads cannot be negative");
    free_cache_with_thread();
}

int Context::threads() const {
    constexpr int most = 256;  // OpenMP ends the process when it cannot start a thread
    return std::min(most, options_.threads > 0 ? options_.threads : omp_get_max_threads());
}

void Context::poll_watchers() {
    using namespace std::chrono_literals;
    const Clock::time_point now = Clock::now();
    if (now < next_poll_) return;
    next_poll_ = now + 20ms;
    if (options_.should_stop && options_.should_stop()) throw Interrupted();
    if (options_.on_progress && now >= next_report_) {
        next_report_ = now + 200ms;
        options_.on_progress(progress_);
    }
}

void Context::require_memory(double bytes, std::string_view what) const {
    if (!fits_memory(bytes, options_.max_memory)) throw_out_of_memory(bytes, options_.max_memory, what);
}

void Context::count_batch() {
    if (options_.stats != nullptr) ++options_.stats->batches;
}

void Context::count_restart() {
    if (options_.stats != nullptr) ++options_.stats->restarts;
}

void Context::record_proof(std::string_view proof) {
    if (options_.stats == nullptr) return;
    std::string& proofs = options_.stats->proof;
    if (proofs.find(proof) == std::string::npos) proofs.append(proofs.empty() ? "" : "; ").append(proof);
}

void Context::enter_phase(std::string_view name) {
    if (options_.stats != nullptr) {
        std::vector<Stats::Phase>& phases = options_.stats->phases;
        const auto find = [&](std::string_view wanted) {
            return std::find_if(phases.begin(), phases.end(), [&](const auto& phase) { return phase.name == wanted; });
        };
        const Clock::time_point now = Clock::now();
        if (const auto left = find(progress_.phase); left != phases.end()) {
            left->seconds += std::chrono::duration<double>(now - phase_start_).count();
        }
        if (!name.empty() && find(name) == phases.end()) phases.push_back({std::string(name), 0});
        phase_start_ = now;
    }
    progress_.phase = name;
    progress_.phase_fraction = -1;
}

}  // namespace smith::detail
