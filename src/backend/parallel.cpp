#include "backend/parallel.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdint>
#include <exception>
#include <utility>

#include "backend/congestion.hpp"
#include "backend/loop_runner.hpp"
#include "backend/team.hpp"
#include "runtime/checkpoint/checkpoint.hpp"

namespace smith::detail {
namespace {

/// A longer loop is cut into pieces of about this cost, with a poll between them.
constexpr double piece_nanoseconds = 2e6;
/// Keeps the conversions of wild estimates to integers defined.
constexpr double largest_estimate = 1e15;

std::size_t whole_part(double estimate) { return static_cast<std::size_t>(std::min(estimate, largest_estimate)); }

/// One loop's pieces. Share t starts with piece t, so that a repeated loop finds its data in its thread's cache.
class Loop final : public SharedWork {
public:
    Loop(Context& context, std::size_t count, std::size_t pieces, std::size_t shares, RangeFunction body)
        : context_(context), count_(count), pieces_(pieces), shares_(shares), body_(body) {}

    void run_share(std::size_t share, bool is_on_caller) noexcept override {
        is_in_parallel_loop = true;
        try {
            for (std::size_t piece = share; piece < pieces_ && !failed_; piece = next_piece()) {
                body_(boundary(piece), boundary(piece + 1));
                if (is_on_caller) context_.poll();
            }
        } catch (...) {
            if (!failed_.exchange(true)) failure_ = std::current_exception();
        }
        is_in_parallel_loop = false;
        if (is_on_caller) caller_done_ = Congestion::Clock::now();
    }

    void hand_to(LoopRunner& runner, LoopSite site) {
        runner.run_loop(context_.phase(), site, pieces_, shares_, [this](std::size_t piece) {
            is_in_parallel_loop = true;
            try {
                if (!failed_) body_(boundary(piece), boundary(piece + 1));
            } catch (...) {
                failed_ = true;
                failure_ = std::current_exception();
            }
            is_in_parallel_loop = false;
        });
    }

    /// When the calling thread ran out of work.
    [[nodiscard]] Congestion::Clock::time_point caller_done() const { return caller_done_; }

    void rethrow_failure() const {
        if (failure_) std::rethrow_exception(failure_);
    }

private:
    std::size_t next_piece() { return pieces_ <= shares_ ? pieces_ : shares_ + claimed_++; }

    [[nodiscard]] std::size_t boundary(std::size_t piece) const {
        return piece * (count_ / pieces_) + std::min(piece, count_ % pieces_);
    }

    Context& context_;
    std::size_t count_;
    std::size_t pieces_;
    std::size_t shares_;
    RangeFunction body_;
    std::atomic<std::size_t> claimed_ = 0;
    std::atomic<bool> failed_ = false;
    std::exception_ptr failure_;
    Congestion::Clock::time_point caller_done_;
};

/// Whether one of the calling thread's workers is on an errand.
thread_local bool has_lent_worker = false;

/// Share 0 is the caller's own work, and share 1 the errand.
class Errand final : public SharedWork {
public:
    Errand(const std::function<void()>& errand, const std::function<void()>& meanwhile)
        : bodies_{&meanwhile, &errand} {}

    void run_share(std::size_t share, bool /*is_on_caller*/) noexcept override {
        bool& flag = share == 0 ? has_lent_worker : is_in_parallel_loop;
        const bool before = std::exchange(flag, true);
        try {
            (*bodies_[share])();
        } catch (...) {
            failures_[share] = std::current_exception();
        }
        flag = before;
    }

    void rethrow_failure() const {
        for (const std::exception_ptr& failure : failures_) {
            if (failure) std::rethrow_exception(failure);
        }
    }

private:
    std::array<const std::function<void()>*, 2> bodies_;
    std::array<std::exception_ptr, 2> failures_;
};

}  // namespace

std::size_t loop_threads(const Context& context) {
    return is_in_parallel_loop ? 1
                               : static_cast<std::size_t>(std::max(1, context.threads() - (has_lent_worker ? 1 : 0)));
}

void parallel_ranges(Context& context, std::size_t count, double nanoseconds, RangeFunction body, IndexCosts costs,
                     LoopSite site) {
    if (count == 0) return;
    const double work = static_cast<double>(count) * nanoseconds;
    if (work < context.tuning.parallel_nanoseconds || is_in_parallel_loop || count == 1) {
        if (work >= context.tuning.parallel_nanoseconds && !is_in_parallel_loop) context.poll();
        body(0, count);
        return;
    }
    using Clock = Congestion::Clock;
    thread_local Congestion congestion;
    const Congestion::Duration expected(whole_part(work));
    // A thread has to earn its share of the start-up cost.
    const std::size_t worthwhile = whole_part(2 * work / (context.tuning.parallel_nanoseconds + 1));
    const std::size_t wanted = std::clamp<std::size_t>(worthwhile, 1, std::min(count, loop_threads(context)));
    const Clock::time_point start = Clock::now();
    LoopRunner* const runner = LoopRunner::current();
    std::size_t team = wanted;
    if (runner == nullptr) team = congestion.forbids_threads(expected, start) ? 1 : gather_team(wanted);
    const std::size_t rounds = whole_part(work / static_cast<double>(team) / piece_nanoseconds) + 1;
    Loop loop(context, count, costs == IndexCosts::even ? std::min(count, team * rounds) : count, team, body);
    if (runner != nullptr) {
        loop.hand_to(*runner, site);
        loop.rethrow_failure();
        return context.poll();
    }
    run_on_team(loop, team);
    if (team > 1) {
        const Clock::time_point end = Clock::now();
        const Congestion::Duration busy = loop.caller_done() - start;
        congestion.record(std::max(expected, busy), end - loop.caller_done(), end);
    }
    loop.rethrow_failure();
}

void run_beside(Context& context, const std::function<void()>& errand, const std::function<void()>& meanwhile,
                LoopSite site) {
    LoopRunner* const runner = LoopRunner::current();
    const std::size_t team = runner != nullptr ? loop_threads(context) : gather_team(loop_threads(context));
    if (team == 1) {
        errand();
        return meanwhile();
    }
    Errand work(errand, meanwhile);
    if (runner != nullptr) {
        runner->run_beside(context.phase(), site, [&](std::size_t share) { work.run_share(share, true); });
    } else {
        run_with_lent_worker(work, team);
    }
    work.rethrow_failure();
}

}  // namespace smith::detail
