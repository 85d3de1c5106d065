#pragma once

#include <algorithm>
#include <string>

#include "core/context.hpp"
#include "kernels/selection.hpp"

namespace smith::testing {

/// The tiles of the AVX-512 kernels in portable operations, so that any CPU tests their shape.
extern const detail::Kernels wide_kernels;

/// A context whose options a test can change, and whose steps it can read.
struct Setting {
    /// Every other seed takes the portable kernels, and with them the arithmetic in doubles; some take the wide ones.
    explicit Setting(std::uint64_t seed = 0) : context(seeded(seed)) {
        options.stats = &stats;
        if (seed % 2 == 1) context.forced_kernels = &detail::portable_kernels;
        if (seed % 8 == 2) context.forced_kernels = &wide_kernels;
    }

    /// How many of the recorded steps mention `words`.
    [[nodiscard]] std::ptrdiff_t steps_with(const std::string& words) const {
        return std::count_if(stats.steps.begin(), stats.steps.end(),
                             [&](const std::string& step) { return step.find(words) != std::string::npos; });
    }

    Stats stats;
    Options options;
    detail::Context context;

private:
    const Options& seeded(std::uint64_t seed) {
        options.seed = seed;
        return options;
    }
};

}  // namespace smith::testing
