#include "coreless/iteration.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "coreless/dominance.hpp"
#include "coreless/pass.hpp"
#include "lifting/reconstruct.hpp"

namespace smith::detail {
namespace {

/// One step on a batch.
double step_nanoseconds(const Compressed& a) {
    const double vectors = 2 * Gradients::bytes(a.rows());
    return rate::scalar_update * (real(a.terms()) + 6 * real(a.rows())) + repeated_reading(vectors) / 2;
}

/// Solves for the diagonal, which is a step of inverse iteration from a vector of ones.
bool find_slow_vector(Iteration& it, const Compressed& a, Gradients& gradients, std::size_t most_steps) {
    for (std::size_t i = 0; i < a.rows(); ++i) std::fill_n(gradients.residuals(i), float_lanes, it.diagonal[i]);
    PerLane<double> limits{};
    limits.fill(0x1p-24 * std::reduce(it.diagonal.begin(), it.diagonal.end()));
    if (gradients.solve(a.rows(), limits, most_steps) == most_steps) return false;
    for (std::size_t i = 0; i < a.rows(); ++i) it.slow.push_back(*gradients.solutions(i));
    it.slow_image.resize(a.rows());
    for (std::size_t i = 0; i < a.rows(); ++i) {
        double norm = 0;
        a.for_each_in_row(i, [&](std::size_t j, double value) {
            it.largest_norm = std::max(it.largest_norm, norm += std::abs(value));
            it.slow_image[i] += value * it.slow[j];
            it.rounding_noise += value * value * it.weights[i] / 12;
        });
        it.slow_energy += it.slow[i] * it.slow_image[i];
    }
    return it.slow_energy > 0 && std::isfinite(it.slow_energy);
}

std::size_t steps_for_a_digit(const Iteration& it, Gradients& gradients, std::size_t most_steps) {
    Random random(0);
    std::vector<double> b(it.slow.size());
    for (std::size_t i = 0; i < b.size(); ++i) b[i] = real(random.between(-100, 100)) * std::sqrt(it.diagonal[i]);
    const double along = std::inner_product(b.begin(), b.end(), it.slow.begin(), 0.0) / it.slow_energy;
    double square = 0;
    for (std::size_t i = 0; i < b.size(); ++i) {
        std::fill_n(gradients.residuals(i), float_lanes, b[i] - along * it.slow_image[i]);
        square += b[i] * b[i] * it.weights[i];
    }
    PerLane<double> limits{};
    limits.fill(std::ldexp(square, -2 * static_cast<int>(Iteration::digit_bits)));
    return gradients.solve(b.size(), limits, most_steps);
}

/// Then the group has far more factors than batches of solutions should find, as that of a very symmetric graph has.
bool has_short_exponent(const Compressed& a, const Iteration& it, Context& context) {
    constexpr std::size_t prime = 65521;
    constexpr std::size_t length = 6;
    Random random(0);
    Matrix probe(1, a.rows());
    for (Integer& weight : probe.entries()) weight = random.between(-3, 3);
    const auto add_sides = [&](std::size_t t, std::size_t first, View<double> residuals) {
        for (std::size_t l = 0; t == 0 && l < float_lanes; ++l) residuals((first + l) * 977 % a.rows(), l) = 1;
    };
    try {
        const Matrix values = run_pass(SparseOperator(a, it.sizes, context), it,
                                       {prime, length + 1, add_sides, &probe, false}, Record(context), context);
        return likely_common_denominator(values.entries(), power(prime, length), {1}, context).has_value();
    } catch (const GaveWay&) {
        return true;
    }
}

class IterativeEvidence final : public Evidence {
public:
    IterativeEvidence(std::shared_ptr<SparseOperator> a, std::shared_ptr<const Iteration> iteration,
                      double rival_nanoseconds, Context& context)
        : a_(std::move(a)),
          iteration_(std::move(iteration)),
          rival_nanoseconds_(rival_nanoseconds),
          context_(context) {}

    DeterminantBound bound() override { return bound_within(context_.tuning.iteration_gap); }
    [[nodiscard]] int sign() const override { return 1; }
    [[nodiscard]] double rival_nanoseconds() const override { return rival_nanoseconds_; }

    [[nodiscard]] bool offers(Route route, const Integer& /*modulus*/) const override {
        return route == Route::batch || route == Route::conditioning;
    }

    DeterminantBound tighter_bound(const DeterminantBound& known, const Integer& /*d*/) override {
        constexpr double least_gap = 1e-3;
        DeterminantBound bound = bound_within(least_gap);
        return bound.value < known.value ? bound : known;
    }

private:
    DeterminantBound bound_within(double gap) {
        Integer value = bound_by_products(*a_, *iteration_, gap, context_);
        a_->set_determinant_bits(bit_length(value));
        return with_crude_inverse(std::move(value), a_->rows(), a_->bits());
    }

    std::shared_ptr<SparseOperator> a_;
    std::shared_ptr<const Iteration> iteration_;
    double rival_nanoseconds_;
    Context& context_;
};

}  // namespace

std::optional<Iteration> try_iteration(const Compressed& a, double budget, Context& context) {
    if (!a.is_symmetric(context) || !is_shown_dominant(a, context)) return std::nullopt;
    const Phase phase(context, "trying iteration");
    Iteration it{diagonal_of(a)};
    double bits = 0;
    for (const double entry : it.diagonal) {
        it.weights.push_back(static_cast<float>(1 / entry));
        bits += std::log2(entry);
    }
    // The digits of both passes of the solver. A column of the bound takes about half of a digit's steps, on half of
    // the rows.
    const double digits = (bits / 6 + 600) / Iteration::digit_bits + real(a.rows()) / (4 * sparse_batch);
    const double bytes = 12 * Gradients::bytes(a.rows()) + a.bytes();
    constexpr double steps_past_any_gain = 2000;
    const auto most_steps =
        static_cast<std::size_t>(std::min(budget / digits / step_nanoseconds(a), steps_past_any_gain));
    if (most_steps == 0 || !context.has_room_for(bytes)) return std::nullopt;
    Gradients gradients(a, it.weights, context);
    if (!find_slow_vector(it, a, gradients, 4 * most_steps)) return std::nullopt;
    it.steps_per_digit = steps_for_a_digit(it, gradients, most_steps);
    if (it.steps_per_digit == most_steps) return std::nullopt;
    // Rounding, the exact product and the probes cost a few steps more.
    const double digit = real(it.steps_per_digit + 6) * step_nanoseconds(a);
    it.sizes = {0, 2 * digit, 0, static_cast<std::size_t>(bits) + 1};
    const double lattice = serial(300 * rate::integer_call * bits);
    it.cost = Cost{digits * digit + lattice, bytes} +
              Model(it.sizes.of_order(a.rows()), context).projection(sparse_batch, it.sizes.determinant_bits);
    if (context.tuning.routes[Route::iteration] == Choice::always) return it;
    return it.cost.nanoseconds > budget || has_short_exponent(a, it, context) ? std::nullopt
                                                                              : std::optional(std::move(it));
}

SparseSystem iterative_system(const Compressed& a, Iteration iteration, double rival_nanoseconds, Context& context) {
    if (Stats* stats = context.options().stats) stats->kernel = kernel_name(context);
    context.record_step([&] {
        return "iteration on " + std::to_string(a.rows()) + " unknowns, with " +
               std::to_string(iteration.steps_per_digit) + " products for a digit";
    });
    const auto matrix = std::make_shared<SparseOperator>(a, iteration.sizes, context);
    const auto shared = std::make_shared<const Iteration>(std::move(iteration));
    return {std::make_unique<IterativeEvidence>(matrix, shared, rival_nanoseconds, context),
            make_iterative_solver(matrix, shared, context)};
}

}  // namespace smith::detail
