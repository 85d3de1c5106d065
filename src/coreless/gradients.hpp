// Conjugate gradients in floats, on float_lanes right sides at once. Nothing that they return is trusted.
#pragma once

#include <array>

#include "coreless/compressed.hpp"

namespace smith::detail {

template <class T>
using PerLane = std::array<T, float_lanes>;

/// For a symmetric positive definite matrix. Vectors have a row for each entry, and a column for each lane. The
/// results do not depend on the threads.
class Gradients {
public:
    /// The weights are the reciprocals of the diagonal. The arguments must outlive this.
    Gradients(const Compressed& a, const std::vector<float>& weights, Context& context);

    static double bytes(std::size_t order) { return static_cast<double>(4 * float_lanes * sizeof(float) * order); }

    /// The right sides before a solution, and the residuals after it.
    [[nodiscard]] float* residuals(std::size_t i) { return r_.row(0) + i * float_lanes; }
    /// Zero past the largest order that was solved for.
    [[nodiscard]] float* solutions(std::size_t i) { return x_.row(0) + i * float_lanes; }

    /// Solves with the leading block of that order until r . (weights r) is within the limit in each lane, and returns
    /// the number of steps, which stop at `most_steps`. If `is_staggered`, lane l has the block of order
    /// order - float_lanes + l, and its right side must be zero past that. The orders must not fall from call to call.
    std::size_t solve(std::size_t order, const PerLane<double>& limits, std::size_t most_steps,
                      bool is_staggered = false);

private:
    /// Calls pass(begin, end, sums) on bands of rows, and adds up their sums.
    template <class Pass>
    PerLane<double> over_bands(std::size_t order, double nanoseconds_per_row, const Pass& pass);

    const Compressed& a_;
    const std::vector<float>& weights_;
    Context& context_;
    Grid<float> x_, r_, p_, q_;
    std::vector<PerLane<float>> sums_;
};

}  // namespace smith::detail
