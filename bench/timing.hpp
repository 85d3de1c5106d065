#pragma once

#include <algorithm>
#include <chrono>
#include <cstddef>

namespace smith::bench {

/// The least time of one call in seconds, over batches that take about `budget` seconds together.
template <class Work>
double best_seconds(double budget, const Work& work) {
    using Clock = std::chrono::steady_clock;
    double best = 1e300;
    std::size_t calls = 1;
    for (double spent = 0; spent < budget;) {
        const Clock::time_point start = Clock::now();
        for (std::size_t i = 0; i < calls; ++i) work();
        const double seconds = std::chrono::duration<double>(Clock::now() - start).count();
        best = std::min(best, seconds / static_cast<double>(calls));
        spent += seconds;
        if (seconds < 1e-3) calls *= 2;
    }
    return best;
}

}  // namespace smith::bench
