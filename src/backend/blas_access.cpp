#include "backend/blas_access.hpp"

#include <cblas.h>
#include <dlfcn.h>
#include <pthread.h>

#include <algorithm>
#include <atomic>
#include <charconv>
#include <chrono>
#include <cstdint>
#include <mutex>
#include <string_view>
#include <thread>
#include <vector>

#include "backend/loop_runner.hpp"
#include "system/memory.hpp"

namespace smith::detail {

#ifdef OPENBLAS_THREAD
namespace {

/// OpenBLAS's BUFFER_SIZE on x86-64. On ARM64 it is less.
constexpr std::size_t blas_buffer_bytes = std::size_t{128} << 20;
/// About the time of a small tile.
constexpr std::chrono::microseconds blas_retry_interval{100};

/// What the build of OpenBLAS that was loaded says of itself. It need not be the one that was linked.
struct OpenBlasBuild {
    OpenBlasBuild() {
        const std::string_view config = openblas_get_config();
        constexpr std::string_view key = "MAX_THREADS=";
        constexpr std::size_t least_buffers = 50;
        std::size_t own_threads = least_buffers / 2;
        if (const std::size_t at = config.find(key); at != std::string_view::npos) {
            std::from_chars(config.data() + at + key.size(), config.data() + config.size(), own_threads);
        }
        // Its own threads may hold one buffer each. A quarter of the rest is left to the program's other threads.
        const std::size_t spare = std::max(least_buffers, 2 * own_threads) - own_threads;
        most_callers = spare - spare / 4;
        if (config.find("USE_TLS") != std::string_view::npos) return;  // buffers that belong to a thread
        take_buffer = reinterpret_cast<void* (*)(int)>(dlsym(RTLD_DEFAULT, "blas_memory_alloc"));
        return_buffer = reinterpret_cast<void (*)(void*)>(dlsym(RTLD_DEFAULT, "blas_memory_free"));
    }

    [[nodiscard]] bool lends_buffers() const { return take_buffer != nullptr && return_buffer != nullptr; }

    std::size_t most_callers;
    // No header declares these, and some builds hide them.
    void* (*take_buffer)(int) = nullptr;
    void (*return_buffer)(void*) = nullptr;
};

/// Counts the calls in progress against the buffers that are known to be mapped.
class BlasBuffers {
public:
    [[nodiscard]] std::size_t mapped() const { return mapped_; }

    void map_up_to(std::size_t wanted) {
        if (mapped_ >= std::min<std::size_t>(wanted, most_)) return;
        const std::lock_guard lock(mutex_);
        const OpenBlasBuild build;
        most_ = build.most_callers;
        wanted = std::min(wanted, build.most_callers);
        if (mapped_ >= wanted || !can_spare_address_space(mapped_ + 1, blas_buffer_bytes)) return;
        if (build.lends_buffers()) {
            map_by_holding(build, wanted);
        } else if (address_space_limit() == SIZE_MAX) {
            open_ = mapped_ = wanted;  // it maps them when it likes, and nothing will refuse
        }
    }

    void take_turn() {
        while (!try_turn()) {
            if (open_ != 0) map_up_to(2 * mapped_);  // several callers need more than each has asked for
            if (try_turn()) return;
            std::this_thread::sleep_for(blas_retry_interval);
        }
    }
    void end_turn() { --busy_; }

    /// Keeps a build with a pool of its own at one thread while it has users here.
    void count_user(int change) {
        if (openblas_get_parallel() != OPENBLAS_THREAD) return;
        const std::lock_guard lock(mutex_);
        if (users_ == 0) host_threads_ = openblas_get_num_threads();
        users_ += change;
        openblas_set_num_threads(users_ == 0 ? host_threads_ : 1);
    }

    // A child must not inherit a buffer or a lock that another thread holds.
    void before_fork() {
        mutex_.lock();
        close_and_drain();
    }
    void after_fork(bool is_child) {
        if (is_child) busy_ = 0;
        open_ = mapped_.load();
        mutex_.unlock();
    }

private:
    bool try_turn() {
        if (busy_ >= open_) return false;
        if (busy_++ < open_) return true;
        --busy_;
        return false;
    }

    void close_and_drain() {
        open_ = 0;
        while (busy_ != 0) std::this_thread::sleep_for(blas_retry_interval);
    }

    /// OpenBLAS lends its first free buffer and never unmaps one, so later calls get the very buffers held here.
    void map_by_holding(const OpenBlasBuild& build, std::size_t wanted) {
        std::vector<void*> held;
        held.reserve(wanted);
        close_and_drain();
        while (held.size() < wanted &&
               (held.size() < mapped_ || can_spare_address_space(held.size() + 1, blas_buffer_bytes))) {
            held.push_back(build.take_buffer(0));
        }
        for (void* buffer : held) build.return_buffer(buffer);
        open_ = mapped_ = held.size();
    }

    std::mutex mutex_;
    std::atomic<std::size_t> most_ = SIZE_MAX;
    std::atomic<std::size_t> mapped_ = 0;
    /// mapped_, or 0 while the holder of the mutex needs OpenBLAS to itself.
    std::atomic<std::size_t> open_ = 0;
    std::atomic<std::size_t> busy_ = 0;
    int users_ = 0;
    int host_threads_ = 1;
};

constinit BlasBuffers blas_buffers;

[[maybe_unused]] const int blas_watches_forks = pthread_atfork(
    [] { blas_buffers.before_fork(); }, [] { blas_buffers.after_fork(false); }, [] { blas_buffers.after_fork(true); });

}  // namespace

BlasAccess::BlasAccess(std::size_t threads) : is_granted_(openblas_get_parallel() != OPENBLAS_SEQUENTIAL) {
    if (is_granted_) blas_buffers.map_up_to(threads);
    is_granted_ = is_granted_ && blas_buffers.mapped() != 0;
    if (!is_granted_) return;
    blas_buffers.count_user(1);
    if (LoopRunner* runner = LoopRunner::current()) runner->limit_threads(blas_buffers.mapped());
}

BlasAccess::~BlasAccess() {
    if (!is_granted_) return;
    blas_buffers.count_user(-1);
    if (LoopRunner* runner = LoopRunner::current()) runner->limit_threads(SIZE_MAX);
}

BlasTurn::BlasTurn() { blas_buffers.take_turn(); }
BlasTurn::~BlasTurn() { blas_buffers.end_turn(); }
#else
BlasAccess::BlasAccess(std::size_t /*threads*/) : is_granted_(true) {}
BlasAccess::~BlasAccess() = default;
BlasTurn::BlasTurn() = default;
BlasTurn::~BlasTurn() = default;
#endif

}  // namespace smith::detail
