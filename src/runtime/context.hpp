#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <string>
#include <string_view>

#include "base/headroom.hpp"
#include "base/random.hpp"
#include "runtime/ledger.hpp"
#include "runtime/tuning.hpp"
#include "smith/options.hpp"
#include "system/floating_point.hpp"

namespace smith::detail {

struct Kernels;

/// All the state of one library call. Only the thread that made the call may change it or poll it.
/// While it lives, that thread computes in the standard floating-point environment.
class Context {
public:
    /// The options must outlive the context.
    explicit Context(const Options& options);
    explicit Context(Options&&) = delete;

    [[nodiscard]] const Options& options() const { return options_; }
    [[nodiscard]] int threads() const;
    Random& random() { return random_; }
    /// The name of the innermost Phase.
    [[nodiscard]] std::string_view phase() const { return progress_.phase; }

    /// Throws Interrupted if asked to stop, and reports progress. Cheap: call it every few milliseconds.
    void poll() {
        if (is_watched_) poll_watchers();
    }
    /// The same, saying how much of the current phase is done.
    void poll(double phase_fraction) {
        progress_.phase_fraction = phase_fraction;
        poll();
    }
    void set_determinant_fraction(double fraction) { progress_.determinant_fraction = fraction; }

    /// Runs a callback of the caller, in the caller's floating-point environment.
    template <class Callback>
    auto call_back(const Callback& callback) {
        return floats_.as_caller(callback);
    }

    // The ledger. Any thread may use it. Each size is what a step needs beyond all that is held, and should not be
    // more than it is sure to take.

    /// Throws ResourceError, naming `what` and the size in all, if that passes the limit.
    [[nodiscard]] Reservation reserve(double bytes, std::string_view what) const {
        require_memory(bytes, what);
        return hold(bytes);
    }
    /// The same for a step that reserves nothing meanwhile, or reserves these bytes itself.
    void require_memory(double bytes, std::string_view what) const;
    /// For what is there already.
    [[nodiscard]] Reservation hold(double bytes) const { return {ledger_, bytes}; }
    [[nodiscard]] double held_bytes() const { return static_cast<double>(ledger_); }
    [[nodiscard]] bool fits(double bytes) const;
    /// The same, for a choice that may change which of several right results is returned.
    [[nodiscard]] bool has_room_for(double bytes) const;
    /// Whether the answer has ever been no. If not, the call has taken the steps that it would take with no limit.
    [[nodiscard]] bool has_lacked_room() const { return has_lacked_room_; }
    void note_lack_of_room() const { has_lacked_room_ = true; }

    // For Options::stats.
    void count_batch();
    void count_restart();
    void record_proof(std::string_view proof);
    /// Takes a function that returns the text, so that it costs nothing unless somebody reads it.
    template <class Describe>
    void record_step(Describe describe) {
        if (options_.stats != nullptr) options_.stats->steps.emplace_back(describe());
    }

    /// Cutoffs; tests change them to force a route.
    Tuning tuning;
    Tally tally;
    /// If set, replaces the kernels chosen for this CPU.
    const Kernels* forced_kernels = nullptr;

private:
    friend class Phase;
    using Clock = std::chrono::steady_clock;

    void poll_watchers();
    void enter_phase(std::string_view name);
    void charge_phase(Clock::time_point now);

    StandardFloats floats_;
    const Options& options_;
    Random random_;
    Headroom headroom_;
    bool is_watched_ = true;  // until the first poll finds nothing to watch
    mutable Ledger ledger_ = 0;
    mutable std::atomic<bool> has_lacked_room_ = false;
    Progress progress_;
    Clock::time_point phase_start_;
    Clock::time_point next_poll_;
    Clock::time_point next_report_;
};

/// Names the work of a scope for progress and stats. Time in an inner phase counts for that phase alone.
class Phase {
public:
    /// The name must be a literal.
    Phase(Context& context, std::string_view name) : context_(context), outer_(context.progress_.phase) {
        context.enter_phase(name);
    }
    Phase(const Phase&) = delete;
    Phase& operator=(const Phase&) = delete;
    ~Phase() { context_.enter_phase(outer_); }

private:
    Context& context_;
    std::string_view outer_;
};

}  // namespace smith::detail
