#include "coreless/gradients.hpp"

#include <algorithm>
#include <cmath>

#include "backend/parallel.hpp"
#include "cost/operations.hpp"
#include "runtime/checkpoint/checkpoint.hpp"

namespace smith::detail {
namespace {

constexpr std::size_t band_rows = 256;

}  // namespace

Gradients::Gradients(const Compressed& a, const std::vector<float>& weights, Context& context)
    : a_(a), weights_(weights), context_(context), sums_(ceil_div(a.rows(), band_rows)) {
    for (Grid<float>* vectors : {&x_, &r_, &p_, &q_}) *vectors = Grid<float>(1, (a.rows() + float_lanes) * float_lanes);
}

template <class Pass>
PerLane<double> Gradients::over_bands(std::size_t order, double nanoseconds_per_row, const Pass& pass) {
    const std::size_t bands = ceil_div(order, band_rows);
    parallel_for(context_, bands, nanoseconds_per_row * band_rows,
                 [&](std::size_t k) { pass(k * band_rows, std::min(order, (k + 1) * band_rows), sums_[k].data()); });
    PerLane<double> total{};
    for (std::size_t k = 0; k < bands; ++k) std::ranges::transform(total, sums_[k], total.begin(), std::plus());
    return total;
}

std::size_t Gradients::solve(std::size_t order, const PerLane<double>& limits, std::size_t most_steps,
                             bool is_staggered) {
    const SparseKernels& kernels = sparse_kernels(context_);
    const std::size_t first_masked = is_staggered ? order - float_lanes : order;
    order = std::min(order, a_.rows());
    float* const x = x_.row(0);
    float* const r = r_.row(0);
    float* const p = p_.row(0);
    float* const q = q_.row(0);
    PerLane<float> alpha{}, beta{};
    const double pass = 2 * rate::scalar_update;
    PerLane<double> squares = over_bands(order, pass, [&](std::size_t begin, std::size_t end, float* sums) {
        for (float* vectors : {x, p, q}) std::fill(vectors + begin * float_lanes, vectors + end * float_lanes, 0);
        kernels.descend(begin, end, alpha.data(), p, q, weights_.data(), x, r, sums);
    });
    for (std::size_t steps = 0;; ++steps) {
        if (!is_in_parallel_loop) context_.poll();
        // A lane that has broken down is never within its limit, nor above it.
        if (steps == most_steps || std::ranges::equal(squares, limits, std::not_fn(std::greater()))) return steps;
        over_bands(order, pass, [&](std::size_t begin, std::size_t end, float*) {
            kernels.turn(begin, end, beta.data(), r, weights_.data(), p);
        });
        const PerLane<double> energies = over_bands(order, rate::scalar_update * real(a_.terms()) / real(a_.rows()),
                                                    [&](std::size_t begin, std::size_t end, float* sums) {
                                                        kernels.product(a_.range(begin, end), p, q, sums);
                                                    });
        for (std::size_t i = first_masked; i < order; ++i) std::fill_n(q + i * float_lanes, i - first_masked + 1, 0);
        // One that is far within it stops, before its numbers underflow.
        for (std::size_t l = 0; l < float_lanes; ++l)
            alpha[l] =
                1024 * squares[l] > limits[l] && energies[l] > 0 ? static_cast<float>(squares[l] / energies[l]) : 0;
        const PerLane<double> next = over_bands(order, pass, [&](std::size_t begin, std::size_t end, float* sums) {
            kernels.descend(begin, end, alpha.data(), p, q, weights_.data(), x, r, sums);
        });
        for (std::size_t l = 0; l < float_lanes; ++l)
            beta[l] = alpha[l] != 0 ? static_cast<float>(next[l] / squares[l]) : 0;
        squares = next;
    }
}

}  // namespace smith::detail
