#include "memory_watch.hpp"

#include <algorithm>
#include <chrono>

#include "process.hpp"
#include "system/memory.hpp"
#include "system/processors.hpp"

namespace smith::cli {

MemoryWatch::MemoryWatch(std::size_t limit) {
    // The program's own pages and the stacks and buffers of its threads are in no count.
    constexpr double margin = 6e6;
    constexpr double least_growth = 18e6;
    const auto at_start = static_cast<double>(detail::process_memory().resident);
    if (at_start == 0) return;
    thread_ =
        std::thread(&MemoryWatch::watch, this, at_start + std::max(least_growth, static_cast<double>(limit) + margin));
}

MemoryWatch::~MemoryWatch() {
    if (!thread_.joinable()) return;
    {
        const std::lock_guard lock(mutex_);
        is_over_ = true;
    }
    wake_.notify_one();
    thread_.join();
}

void MemoryWatch::watch(double most_resident) {
    // It looks again before the threads could have filled what is left, even with huge pages.
    const double bytes_per_second = 2e10 * detail::threads_for_call(0);
    constexpr double shortest_pause = 3e-4;
    std::unique_lock lock(mutex_);
    while (!is_over_) {
        const double left = most_resident - static_cast<double>(detail::process_memory().resident);
        if (left < 0) exit_past_limit();
        wake_.wait_for(lock, std::chrono::duration<double>(std::max(shortest_pause, left / bytes_per_second)));
    }
}

}  // namespace smith::cli
