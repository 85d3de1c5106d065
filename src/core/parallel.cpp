#include "core/parallel.hpp"

#include <omp.h>
#include <pthread.h>

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <exception>

#include "core/congestion.hpp"
#include "core/fmpz.hpp"

namespace smith::detail {
namespace {

thread_local bool inside_loop = false;

/// GNU OpenMP hangs in a child of a process that has used it, as under Python's multiprocessing.
bool threads_are_usable() {
    static std::atomic<bool> forked = false;
    static const bool watching = pthread_atfork(nullptr, nullptr, [] { forked = true; }) == 0;
    return watching && !forked;
}

/// One loop's pieces. Thread t starts with piece t, so that a repeated loop finds its data in its own cache.
class Loop {
public:
    Loop(Context& context, std::size_t count, std::size_t pieces, RangeFunction body)
        : context_(context), count_(count), pieces_(pieces), body_(body) {}

    void work(std::size_t thread, std::size_t team) noexcept {
        inside_loop = true;
        try {
            for (std::size_t piece = thread; piece < pieces_ && !failed_; piece = team + claimed_++) {
                body_(boundary(piece), boundary(piece + 1));
                if (thread == 0) context_.poll();
            }
        } catch (...) {
            if (!failed_.exchange(true)) failure_ = std::current_exception();
        }
        inside_loop = false;
    }

    void rethrow_failure() const {
        if (failure_) std::rethrow_exception(failure_);
    }

private:
    [[nodiscard]] std::size_t boundary(std::size_t piece) const {
        return piece * (count_ / pieces_) + std::min(piece, count_ % pieces_);
    }

    Context& context_;
    std::size_t count_;
    std::size_t pieces_;
    RangeFunction body_;
    std::atomic<std::size_t> claimed_ = 0;
    std::atomic<bool> failed_ = false;
    std::exception_ptr failure_;
};

/// Runs the loop on `team` threads, or on one while the machine is busy.
void run_loop(Loop& loop, Congestion::Duration work, std::size_t team, std::size_t most) {
    using Clock = Congestion::Clock;
    thread_local Congestion congestion;
    const Clock::time_point start = Clock::now();
    if (team == 1 || congestion.forbids_threads(work, start)) return loop.work(0, 1);

    // GNU OpenMP ends the threads that a region leaves out, so those started earlier join it and stay idle.
    thread_local std::size_t started = 0;
    const bool starts_threads = team > started;
    started = std::clamp(started, team, most);
    Congestion::Duration busy{};
#pragma omp parallel num_threads(static_cast <int>(started))
    {
        free_cache_with_thread();
        const auto thread = static_cast<std::size_t>(omp_get_thread_num());
        const Clock::time_point arrival = Clock::now();
        if (thread < team) loop.work(thread, std::min(team, static_cast<std::size_t>(omp_get_num_threads())));
        if (thread == 0) busy = Clock::now() - arrival;
    }
    const Clock::time_point end = Clock::now();
    if (!starts_threads) congestion.record(std::max(work, busy), end - start - busy, end);
}

}  // namespace

void parallel_ranges(Context& context, std::size_t count, double nanoseconds, RangeFunction body, IndexCosts costs) {
    if (count == 0) return;
    const double work = static_cast<double>(count) * nanoseconds;
    if (work < context.tuning.parallel_nanoseconds || inside_loop || count == 1) {
        if (work >= context.tuning.parallel_nanoseconds && !inside_loop) context.poll();
        body(0, count);
        return;
    }
    // A thread has to earn its share of the start-up cost.
    const auto worthwhile =
        static_cast<std::size_t>(std::min(1e6, 2 * work / (context.tuning.parallel_nanoseconds + 1)));
    const std::size_t wanted = threads_are_usable() ? static_cast<std::size_t>(context.threads()) : 1;
    const std::size_t team = std::max<std::size_t>(1, std::min({wanted, count, worthwhile}));
    constexpr double piece_nanoseconds = 2e6;
    const auto rounds =
        static_cast<std::size_t>(std::min(1e9, work / static_cast<double>(team) / piece_nanoseconds)) + 1;
    Loop loop(context, count, costs == IndexCosts::even ? std::min(count, team * rounds) : count, body);
    run_loop(loop, Congestion::Duration(static_cast<std::int64_t>(std::min(work, 1e15))), team, wanted);
    loop.rethrow_failure();
}

}  // namespace smith::detail
