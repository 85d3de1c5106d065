#include "runtime/context.hpp"

#include <algorithm>

#include "base/fmpz.hpp"
#include "smith/error.hpp"
#include "system/memory.hpp"
#include "system/processors.hpp"

namespace smith::detail {
namespace {

constexpr std::chrono::milliseconds poll_interval{20};
constexpr std::chrono::milliseconds report_interval{200};

Stats::Phase* find_phase(Stats& stats, std::string_view name) {
    const auto found =
        std::find_if(stats.phases.begin(), stats.phases.end(), [&](const auto& phase) { return phase.name == name; });
    return found == stats.phases.end() ? nullptr : &*found;
}

}  // namespace

Context::Context(const Options& options) : options_(options), random_(options.seed) {
    if (options.threads < 0) throw InputError("the number of threads cannot be negative");
    free_cache_with_thread();
}

int Context::threads() const { return threads_for_call(options_.threads); }

void Context::poll_watchers() {
    is_watched_ = headroom_.watch() || options_.on_progress || options_.should_stop;
    const Clock::time_point now = Clock::now();
    if (now < next_poll_) return;
    next_poll_ = now + poll_interval;
    if (options_.stats != nullptr) charge_phase(now);  // the callbacks may read the statistics
    if (options_.should_stop && call_back(options_.should_stop)) throw Interrupted();
    if (options_.on_progress && now >= next_report_) {
        next_report_ = now + report_interval;
        call_back([this] { options_.on_progress(progress_); });
    }
}

bool Context::fits(double bytes) const { return fits_memory(held_bytes() + bytes, options_.max_memory); }

bool Context::has_room_for(double bytes) const {
    const bool has_room = fits(bytes);
    if (!has_room) note_lack_of_room();
    return has_room;
}

void Context::require_memory(double bytes, std::string_view what) const {
    if (!has_room_for(bytes)) throw_out_of_memory(held_bytes() + bytes, options_.max_memory, what);
    headroom_.require(bytes, what);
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

void Context::charge_phase(Clock::time_point now) {
    if (Stats::Phase* phase = find_phase(*options_.stats, progress_.phase)) {
        phase->seconds += std::chrono::duration<double>(now - phase_start_).count();
    }
    phase_start_ = now;
}

void Context::enter_phase(std::string_view name) {
    if (Stats* stats = options_.stats) {
        charge_phase(Clock::now());
        if (!name.empty() && find_phase(*stats, name) == nullptr) stats->phases.push_back({std::string(name), 0});
    }
    progress_.phase = name;
    progress_.phase_fraction = -1;
}

}  // namespace smith::detail
