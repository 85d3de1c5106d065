// The last defence of --max-memory. The library counts what it holds, and refuses a step before it begins. What that
// count misses shows in the resident size, which the command may watch, as it has the process to itself.
#pragma once

#include <condition_variable>
#include <cstddef>
#include <mutex>
#include <thread>

namespace smith::cli {

/// While one lives, the process ends as it does without memory once it has grown by the limit and a small margin.
class MemoryWatch {
public:
    explicit MemoryWatch(std::size_t limit);
    MemoryWatch(const MemoryWatch&) = delete;
    MemoryWatch& operator=(const MemoryWatch&) = delete;
    ~MemoryWatch();

private:
    void watch(double most_resident);

    std::mutex mutex_;
    std::condition_variable wake_;
    bool is_over_ = false;
    std::thread thread_;
};

}  // namespace smith::cli
