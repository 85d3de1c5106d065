#include "sparse/forecast.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "base/random.hpp"
#include "cost/operations.hpp"

namespace smith::detail {
namespace {

/// mantissa 2^exponent
struct Scaled {
    double mantissa = 0;
    slong exponent = 0;

    void add(Scaled x) {
        if (x.exponent > exponent) std::swap(*this, x);
        mantissa += x.exponent == exponent
                        ? x.mantissa
                        : std::ldexp(x.mantissa, static_cast<int>(std::max(x.exponent - exponent, -2000L)));
    }
    [[nodiscard]] Scaled times(const Integer& x) const {
        if (is_small(x)) return {mantissa * static_cast<double>(*raw(x)), exponent};
        slong shift = 0;
        const double leading = fmpz_get_d_2exp(&shift, raw(x));
        return {mantissa * leading, exponent + shift};
    }
    void avoid_overflow() {
        constexpr int shift = 256;
        if (std::abs(mantissa) > 0x1p300) *this = {std::ldexp(mantissa, -shift), exponent + shift};
    }
    [[nodiscard]] slong bits() const { return std::abs(mantissa) < 1 ? exponent : exponent + std::ilogb(mantissa) + 1; }
};

/// Each lane holds a random combination of a sample of the free columns, modulo 2^8, so that terms which cancel do so
/// here too. The samples have three sizes, and the share of nonzero lanes shows how many terms a value has.
struct Sketch {
    static constexpr std::size_t group = 16;
    static constexpr std::array<std::size_t, 3> sample_sizes{4, 32, 256};
    std::array<std::uint8_t, group * sample_sizes.size()> lanes{};

    void add(const Sketch& x, const Integer& multiplier) {
        // A long multiplier counts as an arbitrary odd one.
        const auto factor = static_cast<std::uint8_t>(is_small(multiplier) ? *raw(multiplier) : 0x9D);
        for (std::size_t l = 0; l < lanes.size(); ++l) lanes[l] += static_cast<std::uint8_t>(factor * x.lanes[l]);
    }
    /// The share of the free columns that have a term, from the largest samples that mostly miss them.
    [[nodiscard]] float density() const {
        for (std::size_t g = sample_sizes.size(); g-- > 0;) {
            const auto* first = lanes.data() + g * group;
            const std::size_t hits = group - static_cast<std::size_t>(std::count(first, first + group, 0));
            // Near -log(1 - hits / group), and 4 where all are hit.
            const float mean = static_cast<float>(hits) / (group - 0.75F * static_cast<float>(hits));
            if (2 * hits <= group || g == 0) return mean / static_cast<float>(sample_sizes[g]);
        }
        return 0;
    }
};

/// The value of a column in terms of the free ones. It fills one line of the cache.
struct alignas(64) Value {
    Sketch sketch;
    /// At one arbitrary vector, in floating point.
    Scaled size;
};

static_assert(sizeof(Value) + sizeof(float) == forecast_bytes_per_column);

class TrialRun {
public:
    TrialRun(const Block& block, const std::vector<OrderedRow>& order, const Indices& free, Forecast& forecast)
        : block_(block),
          order_(order),
          free_count_(real(free.size())),
          forecast_(forecast),
          values_(block.cols()),
          densities_(block.cols()) {
        Random random(0);
        for (const std::size_t j : free) values_[j].size = {static_cast<double>(random.between(-1000, 1000)) / 1000};
        for (std::size_t l = 0; l < values_[0].sketch.lanes.size() && !free.empty(); ++l) {
            for (std::size_t k = 0; k < Sketch::sample_sizes[l / Sketch::group]; ++k) {
                values_[free[random.below(free.size())]].sketch.lanes[l] = static_cast<std::uint8_t>(random.next() | 1);
            }
        }
    }

    bool operator()(Shift& shift) {
        while (done_ < order_.size()) {
            prefetch();
            const OrderedRow step = order_[done_++];
            take(step);
            if (shift.is_over_after(2 * sparse_work::pass(block_.row(step.row).size(), 0))) return false;
        }
        forecast_ = {static_cast<std::size_t>(bits_), updates_ * free_count_, terms_ * free_count_};
        return true;
    }

private:
    /// A row's start, its terms and their values each miss the cache, and each is found from the one before.
    /// GCC would drop a call that only prefetches.
    [[gnu::always_inline]] void prefetch() const {
        constexpr std::size_t ahead = 4;
        if (done_ + 3 * ahead >= order_.size()) return;
        __builtin_prefetch(&block_.starts[order_[done_ + 3 * ahead].row]);
        const Terms row = block_.row(order_[done_ + 2 * ahead].row);
        __builtin_prefetch(&row.front());
        __builtin_prefetch(&row.back());
        for (const Term& term : block_.row(order_[done_ + ahead].row)) __builtin_prefetch(&values_[term.col]);
    }

    void take(OrderedRow step) {
        Value sum;
        Integer minus_unit;
        double updates = updates_;
        for (const Term& term : block_.row(step.row)) {
            if (term.col == step.pivot_col) {
                minus_unit = -*raw(term.value);
                continue;
            }
            const Value& value = values_[term.col];
            sum.sketch.add(value.sketch, term.value);
            sum.size.add(value.size.times(term.value));
            updates += densities_[term.col];
        }
        updates_ = updates;
        sum.size.avoid_overflow();
        bits_ = std::max(bits_, sum.size.bits());
        if (step.pivot_col == no_index) {
            terms_ += sum.sketch.density();
        } else {
            values_[step.pivot_col].size = sum.size.times(minus_unit);
            values_[step.pivot_col].sketch.add(sum.sketch, minus_unit);
            densities_[step.pivot_col] = sum.sketch.density();
        }
    }

    const Block& block_;
    const std::vector<OrderedRow>& order_;
    double free_count_;
    Forecast& forecast_;
    std::vector<Value> values_;
    std::vector<float> densities_;
    std::size_t done_ = 0;
    slong bits_ = 1;
    /// For one free column.
    double updates_ = 0, terms_ = 0;
};

}  // namespace

Resumable forecast_sweep(const Block& block, const std::vector<OrderedRow>& order, const Indices& free,
                         Forecast& forecast) {
    return TrialRun(block, order, free, forecast);
}

}  // namespace smith::detail
