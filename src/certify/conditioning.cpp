// The bound from floating point is tight for a well conditioned matrix, so A is turned into one by exact row operations
// of known determinant. Doubles see the singular values down to about 2^-20. A pass multiplies the rows by a rounded
// R^-T, for a shifted Cholesky factor R of their Gram matrix, and so takes about 20 bits off every smaller one at once.
//
// Rows that have become well conditioned are frozen. With k rows still active a pass costs k n^2, not n^3.
//
// Nothing here is trusted: certify/fixed_rows.hpp gives a true bound after any steps.
#include "certify/conditioning.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "backend/cholesky.hpp"
#include "backend/parallel.hpp"
#include "certify/fixed_rows.hpp"
#include "certify/short_pass.hpp"
#include "runtime/checkpoint/steps.hpp"

namespace smith::detail {
namespace {

/// A row is frozen if it and the rows before it give a unit vector of the orthonormal basis with coefficients this
/// short.
constexpr double frozen_length = 3;
/// A pass needs the rows to this many bits, as does the last bound.
constexpr double working_bits = 56;
/// What a pass takes off each small singular value, at best.
constexpr double gain_bits = 22;
/// The prime of the solver closes a gap of this many bits.
constexpr double harmless_gap = 6;

class Conditioner {
public:
    Conditioner(const Operand& a, std::size_t bits, Context& context)
        : n_(a.rows()), context_(context), rows_(a, bits, context), inverse_(n_, n_) {}

    [[nodiscard]] FixedRows& rows() { return rows_; }
    [[nodiscard]] std::size_t active() const { return n_ - frozen_; }

    /// Finds R^-T for the active rows, and freezes those that allow it. Returns about the length of the bound.
    double factor() {
        const std::size_t count = active();
        const View<const double> done = rows_.leading().row_range(0, frozen_);
        const View<const double> open = rows_.leading().row_range(frozen_, n_);
        const View<const double> done_inverse = inverse_.view().block(0, 0, frozen_, frozen_);
        const Grid<double> coordinates =
            product(product(open, done, Transposed::right).view(), done_inverse, Transposed::right);
        // Just enough of a shift to keep the pivots positive as a rule.
        const double shift = 8 * real(n_ + 16) * 0x1p-52;
        Grid<double> r = gram_matrix(open, context_);
        for (std::size_t i = 0; i < count; ++i) r(i, i) *= 1 + shift;
        add_real_product(r.view(), -1, coordinates.view(), coordinates.view(), Transposed::right, context_);
        cholesky(r.view(), shift / 4, context_);

        for (std::size_t i = frozen_; i < n_; ++i) std::fill_n(inverse_.row(i), n_, 0);
        const View<double> own = inverse_.view().block(frozen_, frozen_, count, count);
        invert_transpose(r.view(), own, context_);
        add_real_product(inverse_.view().block(frozen_, 0, count, frozen_), -1, own,
                         product(coordinates.view(), done_inverse, Transposed::neither).view(), Transposed::neither,
                         context_);
        double open_bits = 0;
        for (std::size_t i = 0; i < count; ++i) {
            const bool freezes = frozen_ == n_ - count + i && square(frozen_) <= frozen_length * frozen_length;
            (freezes ? frozen_bits_ : open_bits) += std::log2(r(i, i));
            frozen_ += freezes ? 1 : 0;
        }
        return real(rows_.determinant_bits()) + frozen_bits_ + open_bits;
    }

    /// Applies R^-T to the active rows, and brings those that are nearest to being frozen to the front.
    void transform() {
        std::vector<std::pair<double, std::size_t>> order(active());
        parallel_for(context_, active(), 2 * rate::scalar_update * real(n_), [&](std::size_t k) {
            const double badness = square(frozen_ + k);
            order[k] = {std::isnan(badness) ? HUGE_VAL : badness, k};
            round_row(frozen_ + k);
        });
        rows_.transform(inverse_.view().row_range(frozen_, n_));
        // Rows of about the same length keep their order, which spares most of the swaps.
        std::ranges::stable_sort(order, {}, [](const auto& entry) { return std::ilogb(entry.first) / 8; });
        Indices places(active());
        for (std::size_t k = 0; k < active(); ++k) places[order[k].second] = k;
        for (std::size_t k = 0; k < active(); ++k) {
            for (; places[k] != k; std::swap(places[k], places[places[k]]))
                rows_.swap_rows(frozen_ + k, frozen_ + places[k]);
        }
    }

private:
    [[nodiscard]] Grid<double> product(View<const double> a, View<const double> b, Transposed transposed) const {
        Grid<double> c(a.rows(), transposed == Transposed::right ? b.rows() : b.cols());
        add_real_product(c.view(), 1, a, b, transposed, context_);
        return c;
    }

    [[nodiscard]] double square(std::size_t i) const {
        return std::transform_reduce(inverse_.row(i), inverse_.row(i) + i + 1, inverse_.row(i), 0.0);
    }

    /// Scales row i of R^-T to integers, with a power of two on the diagonal.
    void round_row(std::size_t i) {
        double* row = inverse_.row(i);
        const double weight =
            std::transform_reduce(row, row + i + 1, 0.0, std::plus(), [](double x) { return std::abs(x); });
        // Rounding adds a vector of length about sqrt(i / 12), which the result has to outweigh a few times.
        const double wanted = std::min(4 * std::sqrt(real(i + 1)), (FixedRows::most_weight - real(n_)) / weight);
        const double diagonal = std::exp2(std::floor(std::log2(wanted * row[i])));
        const bool is_usable = std::isfinite(weight) && diagonal >= 1;
        const double scale = diagonal / row[i];
        for (std::size_t j = 0; j < i; ++j)
            row[j] = is_usable ? static_cast<int>(row[j] * scale + std::copysign(0.5, row[j])) : 0;
        row[i] = is_usable ? diagonal : 1;
    }

    std::size_t n_;
    Context& context_;
    FixedRows rows_;
    /// R^-T. The rows before frozen_ are final.
    Grid<double> inverse_;
    std::size_t frozen_ = 0;
    /// log2 of their part of the determinant.
    double frozen_bits_ = 0;
};

double gap_of(const DeterminantBound& bound, const Integer& d) {
    return approximate_log2(bound.value) - approximate_log2(d);
}

bool is_worth_more_passes(const Operand& a, double gap, const Context& context) {
    const Model model(a.sizes(), context);
    const auto bits = static_cast<std::size_t>(std::max(0.0, gap));
    const Cost passes = model.conditioning_passes(bits);
    return gap > harmless_gap && context.has_room_for(passes.bytes) &&
           passes.nanoseconds < context.tuning.conditioning_patience * model.determinants(bits).nanoseconds;
}

DeterminantBound condition(const Operand& a, const DeterminantBound& known, const Integer& d, Context& context) {
    const Model model(a.sizes(), context);
    const double first_gap = gap_of(known, d);
    const auto allowance = [&](double bits) {
        return context.tuning.conditioning_patience *
               model.determinants(static_cast<std::size_t>(std::max(0.0, bits))).nanoseconds;
    };
    // Every pass is charged against what primes would take for the whole gap, so the passes and restarts end.
    double budget = allowance(first_gap);
    std::size_t passes = 0;
    for (double least_bits = 0;;) {
        const double share = context.tuning.conditioning_precision;
        Conditioner conditioner(
            a, static_cast<std::size_t>(std::max(least_bits, share * std::max(0.0, first_gap) + 2 * working_bits)),
            context);
        FixedRows& rows = conditioner.rows();
        double gap = first_gap;
        bool is_over = false;
        for (; rows.error_bits() < -working_bits; ++passes) {
            gap = conditioner.factor() - approximate_log2(d);
            const double nanoseconds = model.conditioning_pass(conditioner.active(), rows.planes()).nanoseconds;
            budget -= nanoseconds;
            context.poll(1 - gap / first_gap);
            is_over = conditioner.active() == 0 || !(gap > harmless_gap) || budget < 0 ||
                      nanoseconds > allowance(std::min(gap, gain_bits * real(conditioner.active())));
            if (is_over) break;
            // The smallest singular value has at least the mean share of the gap, and seldom a few times as much.
            rows.truncate(
                std::max(least_bits - rows.growth_bits(), share * gap / real(conditioner.active()) + 2 * working_bits));
            conditioner.transform();
        }
        if (is_over) {
            context.record_step([&] { return "conditioning in " + std::to_string(passes) + " passes"; });
            DeterminantBound bound = rows.bound();
            return bound.value < known.value ? bound : known;
        }
        ++context.tally.events[Event::conditioning_restarted];
        least_bits = 2 * (std::max(least_bits, rows.growth_bits()) + working_bits);
    }
}

}  // namespace

DeterminantBound conditioned_bound(const Operand& a, const DeterminantBound& known, const Integer& d,
                                   Context& context) {
    const Phase phase(context, "conditioning");
    return load_or_compute(context, Record(context, {"conditioning", 1}, a, known.value, d, kernel_name(context)), [&] {
        DeterminantBound best = known;
        if (Model(a.sizes(), context).suits_short_pass(gap_of(known, d))) {
            const std::optional<DeterminantBound> passed =
                bound_after_short_pass(a, approximate_log2(d), approximate_log2(known.value), context);
            if (passed && passed->value < best.value) best = *passed;
            if (!is_worth_more_passes(a, gap_of(best, d), context)) return best;
        }
        const DeterminantBound last =
            a.is_divided() ? condition(a.undivided(context), known, d, context) : condition(a, known, d, context);
        return last.value < best.value ? last : best;
    });
}

}  // namespace smith::detail
