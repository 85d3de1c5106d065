#pragma once

#include "backend/kernels/selection.hpp"
#include "runtime/context.hpp"

namespace smith::testing {

/// The tiles of the AVX-512 kernels in portable operations, so that any CPU tests their shape.
extern const detail::Kernels wide_kernels;

/// A context whose options a test can change, and whose routes it can force and count.
struct Setting {
    /// Every other seed takes the portable kernels, and with them the arithmetic in doubles; some take the wide ones.
    explicit Setting(std::uint64_t seed = 0) : context(seeded(seed)) {
        options.stats = &stats;
        if (seed % 2 == 1) context.forced_kernels = &detail::portable_kernels;
        if (seed % 8 == 2) context.forced_kernels = &wide_kernels;
    }

    void force(detail::Route route) { context.tuning.routes[route] = detail::Choice::always; }
    void forbid(detail::Route route) { context.tuning.routes[route] = detail::Choice::never; }
    [[nodiscard]] std::size_t count(detail::Route route) const { return context.tally.routes[route]; }
    [[nodiscard]] std::size_t count(detail::Event event) const { return context.tally.events[event]; }

    /// Leaves the modular routes to take even the smallest matrix.
    void forbid_direct_routes() {
        context.tuning.direct_limit = 0;
        forbid(detail::Route::fraction_free);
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
