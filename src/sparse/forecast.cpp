#include "sparse/forecast.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "core/random.hpp"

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

}  // namespace

Forecast forecast_sweep(const Block& block, const std::vector<OrderedRow>& order, const Indices& free) {
    Random random(0);
    std::vector<Value> values(block.cols());
    for (const std::size_t j : free) values[j].size = {static_cast<double>(random.between(-1000, 1000)) / 1000};
    for (std::size_t l = 0; l < values[0].sketch.lanes.size() && !free.empty(); ++l) {
        for (std::size_t k = 0; k < Sketch::sample_sizes[l / Sketch::group]; ++k) {
            values[free[random.below(free.size())]].sketch.lanes[l] = static_cast<std::uint8_t>(random.next() | 1);
        }
    }
    std::vector<float> densities(block.cols());
    slong bits = 1;
    double updates = 0;
    double terms = 0;
    for (std::size_t k = 0; k < order.size(); ++k) {
        if (constexpr std::size_t ahead = 8; k + ahead < order.size())
            __builtin_prefetch(block.row(order[k + ahead].row).data());
        const OrderedRow step = order[k];
        Value sum;
        Integer minus_unit;
        for (const Term& term : block.row(step.row)) {
            if (term.col == step.pivot_col) {
                minus_unit = -*raw(term.value);
                continue;
            }
            const Value& value = values[term.col];
            sum.sketch.add(value.sketch, term.value);
            sum.size.add(value.size.times(term.value));
            updates += densities[term.col];
        }
        sum.size.avoid_overflow();
        bits = std::max(bits, sum.size.bits());
        if (step.pivot_col == no_index) {
            terms += sum.sketch.density();
        } else {
            values[step.pivot_col].size = sum.size.times(minus_unit);
            values[step.pivot_col].sketch.add(sum.sketch, minus_unit);
            densities[step.pivot_col] = sum.sketch.density();
        }
    }
    const auto count = static_cast<double>(free.size());
    return {static_cast<std::size_t>(bits), updates * count, terms * count};
}

}  // namespace smith::detail
