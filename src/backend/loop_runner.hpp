// The seam at which a tool that studies the loops takes the place of the team of threads.
#pragma once

#include <cstddef>
#include <functional>
#include <string_view>
#include <utility>

#include "backend/parallel.hpp"

namespace smith::detail {

/// While it lives, its thread's loops are cut as for Options::threads threads, and handed to it.
class LoopRunner {
public:
    LoopRunner() : outer_(std::exchange(current(), this)) {}
    LoopRunner(const LoopRunner&) = delete;
    LoopRunner& operator=(const LoopRunner&) = delete;
    virtual ~LoopRunner() { current() = outer_; }

    /// That of the calling thread, or null.
    static LoopRunner*& current() {
        thread_local LoopRunner* runner = nullptr;
        return runner;
    }

    /// From now on no more threads than this would get on with a loop at once.
    virtual void limit_threads(std::size_t threads) = 0;
    /// Both call their function on this thread, once for each piece or share. Share 1 is an errand beside share 0.
    virtual void run_loop(std::string_view phase, LoopSite site, std::size_t pieces, std::size_t team,
                          const std::function<void(std::size_t)>& run_piece) = 0;
    virtual void run_beside(std::string_view phase, LoopSite site,
                            const std::function<void(std::size_t)>& run_share) = 0;

private:
    LoopRunner* outer_;
};

}  // namespace smith::detail
