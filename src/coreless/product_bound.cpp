// For a positive definite A and a unit upper triangular G, det A = det G^T A G, and that is at most the product of its
// diagonal, g_i . A g_i. The least such value is the i-th pivot, and conjugate gradients on the leading block come near
// it. Only the evaluation needs a bound on its errors, which docs/proofs.md has.
#include <algorithm>
#include <cmath>

#include "backend/parallel.hpp"
#include "certify/determinant_bound.hpp"
#include "coreless/iteration.hpp"
#include "runtime/checkpoint/steps.hpp"

namespace smith::detail {
namespace {

/// For each i, an estimate of the least eigenvalue of the weighted leading block of order i + 1.
std::vector<double> least_eigenvalues(const Compressed& a, const Iteration& it) {
    std::vector<double> values;
    double energy = 0;
    double square = 0;
    for (std::size_t i = 0; i < a.rows(); ++i) {
        a.for_each_in_row(i, [&](std::size_t j, double value) {
            energy += (j < i ? 2 : j == i ? 1 : 0) * value * it.slow[i] * it.slow[j];
        });
        square += it.diagonal[i] * it.slow[i] * it.slow[i];
        values.push_back(energy > 0 && energy < square ? energy / square : 1);
    }
    return values;
}

class ColumnBounds {
public:
    ColumnBounds(const Compressed& a, const Iteration& it, double gap, Context& context)
        : a_(a), it_(it), context_(context), eigenvalues_(least_eigenvalues(a, it)), share_(gap / real(a.rows())) {
        std::size_t longest = 0;
        for (std::size_t i = 0; i < a.rows(); ++i) longest = std::max(longest, a.length(i));
        error_ = 1.01 * real(a.rows() + longest + 4) * roundoff;
    }

    /// Sets those from `first` on, one in each lane.
    void find(std::size_t first, Gradients& gradients, std::vector<double>& bounds) const {
        const std::size_t end = std::min(first + float_lanes, a_.rows());
        std::fill(gradients.residuals(0), gradients.residuals(end), 0);
        PerLane<double> limits{};
        for (std::size_t i = first; i < end; ++i) {
            a_.for_each_in_row(i, [&](std::size_t j, double value) {
                if (j < i) gradients.residuals(j)[i - first] = static_cast<float>(-value);
            });
            // The excess over the pivot is at most the weighted square of the residual over the least eigenvalue.
            limits[i - first] = share_ * it_.diagonal[i] * eigenvalues_[i];
        }
        gradients.solve(first + float_lanes, limits, 8 * it_.steps_per_digit + 8, true);
        // The proof rests on these entries, so they are set whatever the iteration has left there.
        for (std::size_t i = first; i < end; ++i) {
            std::fill_n(gradients.solutions(i), i - first, 0);
            gradients.solutions(i)[i - first] = 1;
        }
        PerLane<double> energies{}, sizes{};
        sparse_kernels(context_).energies(a_.range(0, end), gradients.solutions(0), energies.data(), sizes.data());
        for (std::size_t i = first; i < end; ++i) {
            const double bound = energies[i - first] + error_ * sizes[i - first];
            bounds[i] = bound > 0 && bound < it_.diagonal[i] ? bound : it_.diagonal[i];
        }
    }

private:
    const Compressed& a_;
    const Iteration& it_;
    Context& context_;
    std::vector<double> eigenvalues_;
    double share_;
    double error_;
};

}  // namespace

Integer bound_by_products(const SparseOperator& a, const Iteration& iteration, double gap, Context& context) {
    const Phase phase(context, "determinant bound");
    const std::size_t n = a.rows();
    const ColumnBounds columns(a.entries(), iteration, gap, context);
    // Each worker of each rank takes every so many groups of columns, in ascending order.
    const Division groups(ceil_div(n, float_lanes), context.options().ranks, 1);
    std::size_t workers = loop_threads(context);
    while (workers > 1 && !context.fits(real(workers) * Gradients::bytes(n))) --workers;
    const Reservation held = context.reserve(real(workers) * Gradients::bytes(n), "the determinant bound");
    std::vector<Gradients> gradients;
    gradients.reserve(workers);
    while (gradients.size() < workers) gradients.emplace_back(a.entries(), iteration.weights, context);

    const double each = iteration.sizes.step_nanoseconds / 8;
    constexpr double nanoseconds_between_polls = 50e6;
    const std::size_t turn =
        groups.joined(workers, std::plus()) * (static_cast<std::size_t>(nanoseconds_between_polls / each) + 1);
    std::vector<double> bounds(n);
    std::size_t done = 0;
    run_steps(
        context, Record(context, {"bound by products", 1}, a, gap, kernel_name(context)),
        [&](Archive& archive) { archive(done, bounds); }, [&] { return done == groups.count(); },
        [&] {
            const std::size_t end = std::min(done + turn, groups.count());
            parallel_for(context, workers, each * real(end - done) / real(workers), [&](std::size_t w) {
                for (std::size_t k = groups.place(done) + w; k < groups.place(end); k += workers)
                    columns.find(groups.line(k) * float_lanes, gradients[w], bounds);
            });
            groups.join(std::span(bounds).first(std::min(end * float_lanes, n)).subspan(done * float_lanes),
                        std::plus());
            done = end;
            return std::pow(real(done) / real(groups.count()), 2);
        });
    return product_rounded_up(bounds, 0);
}

}  // namespace smith::detail
