#include "backend/team.hpp"

#include <pthread.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <csignal>
#include <cstdint>
#include <memory>
#include <mutex>
#include <thread>
#include <vector>

#include "base/fmpz.hpp"
#include "smith/error.hpp"
#include "system/floating_point.hpp"
#include "system/memory.hpp"
#include "system/processors.hpp"

namespace smith::detail {
namespace {

using TeamClock = std::chrono::steady_clock;

/// With more threads than processors, one that spins keeps another from its work.
constexpr std::chrono::microseconds crowded_spin{10};
/// The address space of a stack and of the allocator's arena.
constexpr std::size_t worker_bytes = std::size_t{72} << 20;
constexpr std::chrono::seconds wait_after_refusal{1};
/// Two cache lines, as processors fetch them in pairs.
constexpr std::size_t unshared_alignment = 128;

/// Differs between a forked child and its parent.
std::atomic<unsigned> fork_count = 0;
/// Of all teams.
std::atomic<int> worker_count = 0;
/// Fewer workers than this have a processor each. 0 if none may spin.
std::atomic<int> spin_room = 0;

[[maybe_unused]] const int watching_forks = pthread_atfork(nullptr, nullptr, [] {
    ++fork_count;
    worker_count = 0;
});

void relax_processor() {
#if defined(__x86_64__)
    __builtin_ia32_pause();
#elif defined(__aarch64__)
    asm volatile("yield");
#endif
}

template <class Condition>
bool spin_until(const Condition& holds) {
    constexpr int checks_per_clock_reading = 32;
    if (holds()) return true;
    if (spin_room == 0) return false;
    const TeamClock::time_point end = TeamClock::now() + (worker_count < spin_room ? longest_spin : crowded_spin);
    do {
        for (int i = 0; i < checks_per_clock_reading; ++i) {
            if (holds()) return true;
            relax_processor();
        }
    } while (TeamClock::now() < end);
    return false;
}

/// Lets one thread wait for a condition on atomic variables. Whoever changes them then calls ring().
class Bell {
public:
    template <class Condition>
    void wait_until(const Condition& holds) {
        if (spin_until(holds)) return;
        std::unique_lock lock(mutex_);
        is_asleep_ = true;
        rung_.wait(lock, holds);
        is_asleep_ = false;
    }

    void ring() {
        if (!is_asleep_) return;
        { const std::lock_guard until_it_waits(mutex_); }
        rung_.notify_one();
    }

private:
    std::atomic<bool> is_asleep_ = false;
    std::mutex mutex_;
    std::condition_variable rung_;
};

/// Threads started in this scope leave the program's signals to its own threads.
class SignalsBlocked {
public:
    SignalsBlocked() {
        sigset_t blocked;
        sigfillset(&blocked);
        for (const int own : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGSYS, SIGPROF}) sigdelset(&blocked, own);
        pthread_sigmask(SIG_BLOCK, &blocked, &before_);
    }
    SignalsBlocked(const SignalsBlocked&) = delete;
    SignalsBlocked& operator=(const SignalsBlocked&) = delete;
    ~SignalsBlocked() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

private:
    sigset_t before_{};
};

class Worker {
public:
    Worker() {
        const SignalsBlocked blocked;
        thread_ = std::thread([this] { serve(); });
        ++worker_count;
    }
    Worker(const Worker&) = delete;
    Worker& operator=(const Worker&) = delete;
    ~Worker() {
        thread_.join();
        --worker_count;
    }

    /// Null asks the thread to end.
    void offer(SharedWork* work, std::size_t share = 0) {
        work_ = work;
        share_ = share;
        round_ += steps_per_round;
        state_ = round_ + offered;
        offer_bell_.ring();
    }

    /// Whether the offer was still open. Reading first spares the worker's cache.
    bool take_back() {
        std::uint64_t open = round_ + offered;
        return state_ == open && state_.compare_exchange_strong(open, round_ + finished);
    }

    void wait() {
        finish_bell_.wait_until([this] { return state_ == round_ + finished; });
    }

private:
    /// The state only grows, so a worker that wakes too late for its share still sees a change, and spins for the next.
    enum Step : std::uint8_t { offered, taken, finished, steps_per_round };

    void serve() {
        const StandardFloats floats;
        free_cache_with_thread();
        spread_over_places();
        for (std::uint64_t seen = finished;;) {
            offer_bell_.wait_until([&] { return state_ != seen; });
            seen = state_;
            if (seen % steps_per_round != offered) continue;
            if (std::uint64_t open = seen; !state_.compare_exchange_strong(open, seen + taken)) continue;
            if (work_ == nullptr) return;
            work_->run_share(share_, false);
            seen += finished;
            state_ = seen;
            finish_bell_.ring();
        }
    }

    alignas(unshared_alignment) std::atomic<std::uint64_t> state_ = finished;
    SharedWork* work_ = nullptr;
    std::size_t share_ = 0;
    std::uint64_t round_ = 0;
    alignas(unshared_alignment) Bell offer_bell_;
    Bell finish_bell_;
    std::thread thread_;
};

class Team {
public:
    Team() { spin_room = waits_passively() ? 0 : usable_processors(); }
    Team(const Team&) = delete;
    Team& operator=(const Team&) = delete;
    ~Team() {
        for (const auto& worker : workers_) worker->offer(nullptr);
    }

    /// In a forked child the workers are gone, and their locks may be held: such a team is never touched again.
    [[nodiscard]] bool is_inherited() const { return forks_ != fork_count; }
    [[nodiscard]] bool is_running() const { return is_running_; }

    std::size_t grow(std::size_t wanted) {
        while (workers_.size() + 1 < wanted && TeamClock::now() >= next_try_) {
            if (!add_worker()) next_try_ = TeamClock::now() + wait_after_refusal;
        }
        return std::min(wanted, workers_.size() + 1);
    }

    void run(SharedWork& work, std::size_t size) {
        is_running_ = true;
        for (std::size_t share = 1; share < size; ++share) workers_[share - 1]->offer(&work, share);
        work.run_share(0, true);
        for (std::size_t share = 1; share < size; ++share) {
            if (workers_[share - 1]->take_back()) work.run_share(share, true);
        }
        if (is_inherited()) refuse_child();
        for (std::size_t share = 1; share < size; ++share) workers_[share - 1]->wait();
        is_running_ = false;
    }

    void run_with_lent_worker(SharedWork& work, std::size_t size) {
        // A plain pointer, as a forked child must not end a worker that it does not have.
        Worker* const lent = workers_[size - 2].release();
        workers_.erase(workers_.begin() + static_cast<std::ptrdiff_t>(size - 2));
        lent->offer(&work, 1);
        work.run_share(0, true);
        if (is_inherited()) refuse_child();
        if (lent->take_back()) work.run_share(1, true);
        lent->wait();
        workers_.emplace_back(lent);
    }

private:
    [[noreturn]] static void refuse_child() {
        throw Error("a process that is forked in a callback cannot go on with the call");
    }

    bool add_worker() {
        const std::size_t share = workers_.size() + 1;
        if (!can_spare_address_space(share, worker_bytes)) return false;
        try {
            workers_.reserve(share);
            workers_.push_back(std::make_unique<Worker>());
        } catch (const std::exception&) {
            return false;  // a limit on threads or memory; the others do the work
        }
        return true;
    }

    unsigned forks_ = fork_count;
    bool is_running_ = false;
    TeamClock::time_point next_try_;
    std::vector<std::unique_ptr<Worker>> workers_;
};

// Plain variables, which stay readable for a call from a destructor that runs after TeamOwner's.
thread_local Team* own_team = nullptr;
thread_local bool is_thread_ending = false;

struct TeamOwner {
    ~TeamOwner() {
        is_thread_ending = true;
        // A team is running here only if a callback has called exit().
        if (own_team != nullptr && !own_team->is_inherited() && !own_team->is_running()) delete own_team;
    }
};

}  // namespace

std::size_t gather_team(std::size_t wanted) {
    if (wanted == 1 || is_thread_ending) return 1;
    if (own_team == nullptr || own_team->is_inherited()) {
        thread_local const TeamOwner owner;
        own_team = new Team;
    }
    return own_team->grow(wanted);
}

void run_on_team(SharedWork& work, std::size_t size) {
    if (size == 1) return work.run_share(0, true);
    own_team->run(work, size);
}

void run_with_lent_worker(SharedWork& work, std::size_t size) { own_team->run_with_lent_worker(work, size); }

}  // namespace smith::detail
