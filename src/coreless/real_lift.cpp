#include "coreless/real_lift.hpp"

#include <algorithm>
#include <cmath>

#include "backend/parallel.hpp"

namespace smith::detail {

RealLift::RealLift(const Compressed& a, const Iteration& iteration, Context& context)
    : a_(a),
      iteration_(iteration),
      context_(context),
      held_(context.reserve(3 * Gradients::bytes(a.rows()), "lifting")),
      gradients_(a, iteration.weights, context),
      residuals_(a.rows(), float_lanes),
      digit_(a.rows(), float_lanes),
      correction_(a.rows(), float_lanes) {}

template <class Body, class Join>
PerLane<double> RealLift::over_rows(const Body& body, const Join& join) {
    constexpr std::size_t band = 256;
    std::vector<PerLane<double>> parts(ceil_div(a_.rows(), band));
    parallel_for(context_, parts.size(), 8 * rate::scalar_update * band, [&](std::size_t k) {
        PerLane<double> sums{};
        body(k * band, std::min(a_.rows(), (k + 1) * band), sums);
        parts[k] = sums;
    });
    PerLane<double> total{};
    for (const PerLane<double>& part : parts) std::ranges::transform(total, part, total.begin(), join);
    return total;
}

void RealLift::share(const Division& ranks, bool is_held) {
    for (const std::span<double> part :
         {std::span(residuals_.row(0), a_.rows() * float_lanes), std::span<double>(squares_)}) {
        if (!is_held) std::ranges::fill(part, 0);
        ranks.join(part, std::plus());
    }
}

void RealLift::shift(double base) {
    const double largest_residual = std::sqrt(2 * std::ranges::max(squares_) * iteration_.largest_norm);
    if (base * largest_residual > exact_limit / 4) throw GaveWay();
    parallel_for(context_, a_.rows(), 4 * rate::scalar_update, [&](std::size_t i) {
        for (double& x : std::span(residuals_.row(i), float_lanes)) x *= base;
        std::fill_n(digit_.row(i), float_lanes, 0);
    });
    largest_ = 0;
}

double RealLift::correct(const PerLane<double>& limits) {
    const Iteration& it = iteration_;
    // The slow vector's part of the solution is large, so it is taken in doubles.
    PerLane<double> along = over_rows(
        [&](std::size_t begin, std::size_t end, PerLane<double>& sums) {
            for (std::size_t i = begin; i < end; ++i) {
                for (std::size_t l = 0; l < float_lanes; ++l) sums[l] += it.slow[i] * residuals_(i, l);
            }
        },
        std::plus());
    for (double& factor : along) factor /= it.slow_energy;
    parallel_for(context_, a_.rows(), 4 * rate::scalar_update, [&](std::size_t i) {
        for (std::size_t l = 0; l < float_lanes; ++l)
            gradients_.residuals(i)[l] = static_cast<float>(residuals_(i, l) - along[l] * it.slow_image[i]);
    });
    gradients_.solve(a_.rows(), limits, 4 * it.steps_per_digit + 8);
    const PerLane<double> largest = over_rows(
        [&](std::size_t begin, std::size_t end, PerLane<double>& sizes) {
            constexpr double rounding_offset = 0x1.8p52;
            for (std::size_t i = begin; i < end; ++i) {
                const float* rest = gradients_.solutions(i);
                for (std::size_t l = 0; l < float_lanes; ++l) {
                    const double x = (along[l] * it.slow[i] + rest[l] + rounding_offset) - rounding_offset;
                    digit_(i, l) += correction_(i, l) = x;
                    sizes[l] = std::max(sizes[l], std::abs(x));
                }
            }
        },
        std::ranges::max);
    // Within this bound the rounding has given integers, and the product is exact.
    largest_ += std::ranges::max(largest);
    if (largest_ * it.largest_norm > exact_limit / 4) throw GaveWay();
    squares_ = over_rows(
        [&](std::size_t begin, std::size_t end, PerLane<double>& sums) {
            static_assert(float_lanes == block_lanes);
            sparse_kernels(context_).add_product(a_.range(begin, end), -1, correction_.row(0), residuals_.row(0));
            for (std::size_t i = begin; i < end; ++i) {
                for (std::size_t l = 0; l < float_lanes; ++l)
                    sums[l] += it.weights[i] * residuals_(i, l) * residuals_(i, l);
            }
        },
        std::plus());
    // A lane that has broken down passes the bound above unseen, but not this sum.
    if (std::ranges::any_of(squares_, [](double square) { return std::isnan(square); })) throw GaveWay();
    return std::ranges::max(squares_);
}

void RealLift::shorten() {
    constexpr double short_enough = 16;
    PerLane<double> limits{};
    limits.fill(2 * iteration_.rounding_noise);
    // Each turn must take three quarters off the square.
    for (double before = INFINITY;;) {
        const double square = correct(limits);
        if (square <= short_enough * iteration_.rounding_noise) return;
        if (4 * square > std::exchange(before, square)) throw GaveWay();
    }
}

bool RealLift::clear() {
    constexpr int most_turns = 4;
    shorten();
    for (int turn = 0; turn < most_turns && std::ranges::max(squares_) != 0; ++turn) {
        PerLane<double> limits{};
        std::ranges::transform(squares_, limits.begin(), [](double square) { return 0x1p-36 * square; });
        correct(limits);
    }
    return std::ranges::max(squares_) == 0;
}

}  // namespace smith::detail
