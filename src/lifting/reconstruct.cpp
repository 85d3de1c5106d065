#include "lifting/reconstruct.hpp"

#include <algorithm>
#include <bit>
#include <vector>

#include "arith/half_gcd.hpp"
#include "backend/parallel.hpp"
#include "base/fmpz.hpp"
#include "base/shape.hpp"
#include "cost/operations.hpp"
// After base/fmpz.hpp, which includes GMP first.
#include <flint/fmpq.h>

namespace smith::detail {
namespace {

/// That of the one fraction within the bounds that is congruent to x, if there is one.
std::optional<Integer> bounded_denominator(const Integer& x, const Integer& m, FractionBounds bounds) {
    Integer numerator;
    Integer denominator;
    if (_fmpq_reconstruct_fmpz_2(raw(numerator), raw(denominator), raw(mod(x, m)), raw(m),
                                 raw(power(2, bounds.numerator_bits)), raw(power(2, bounds.denominator_bits))) == 0) {
        return std::nullopt;
    }
    return denominator;
}

struct Fraction {
    Integer numerator, denominator;
};

/// The same fraction, on several threads where it is long.
std::optional<Fraction> bounded_fraction(const Integer& x, const Integer& m, FractionBounds bounds, Context& context) {
    constexpr std::size_t long_bits = 8000;
    // The last steps are Euclid's own, so that none passes the fraction.
    constexpr std::size_t exact_bits = 64;
    if (bounds.denominator_bits < long_bits) {
        std::optional<Integer> denominator = bounded_denominator(x, m, bounds);
        if (!denominator) return std::nullopt;
        return Fraction{symmetric_mod(x * *denominator, m), *std::move(denominator)};
    }
    Remainders r = remainders_near(m, mod(x, m), bounds.numerator_bits + exact_bits, context);
    while (bit_length(r.b) > bounds.numerator_bits) r.divide();
    const Integer& cofactor = r.steps.back();
    if (is_zero(cofactor) || bit_length(cofactor) > bounds.denominator_bits) return std::nullopt;
    return Fraction{sign(cofactor) * r.b, abs(cofactor)};
}

/// For x in (-m/2, m/2].
std::optional<Fraction> likely_fraction(const Integer& x, const Integer& m, std::size_t margin, Context& context) {
    constexpr std::size_t least_budget = 6;
    constexpr std::size_t short_bits = 16;
    // A solution's numerator is mostly longer than its denominator, by the size of the probe.
    constexpr std::size_t probe_bits = 8;
    if (bit_length(m) < margin + least_budget) return std::nullopt;
    const std::size_t budget = bit_length(m) - margin;
    if (bit_length(x) <= budget) return Fraction{x, 1};
    const std::size_t balanced = budget / 2 - std::min(budget / 4, probe_bits);
    for (const std::size_t bits : {std::min(short_bits, balanced), balanced}) {
        if (std::optional<Fraction> fraction = bounded_fraction(x, m, {budget - bits, bits}, context)) return fraction;
    }
    return std::nullopt;
}

}  // namespace

std::optional<DenominatorGuess> likely_common_denominator(std::span<const Integer> residues, const Integer& m,
                                                          DenominatorGuess guess, Context& context,
                                                          std::size_t margin) {
    // The first residue mostly fails, or brings nearly all of the denominator. The others are scaled side by side.
    for (std::span<const Integer> part : {residues.first(std::min<std::size_t>(1, residues.size())),
                                          residues.subspan(std::min<std::size_t>(1, residues.size()))}) {
        std::vector<Integer> scaled(part.size());
        parallel_for(context, part.size(), 3 * integer_product(bit_length(m), bit_length(guess.denominator)),
                     [&](std::size_t i) { scaled[i] = symmetric_mod(part[i] * guess.denominator, m); });
        Integer gained = 1;
        for (Integer& x : scaled) {
            if (gained != 1) x = symmetric_mod(x * gained, m);
            const std::optional<Fraction> fraction = likely_fraction(x, m, margin, context);
            if (!fraction) return std::nullopt;
            if (fraction->denominator != 1) {
                gained *= fraction->denominator;
                guess.numerator_bits += guess.numerator_bits == 0 ? 0 : bit_length(fraction->denominator);
            }
            guess.numerator_bits = std::max(guess.numerator_bits, bit_length(fraction->numerator));
        }
        guess.denominator *= gained;
    }
    return guess;
}

FractionBounds cramer_bounds(std::size_t n, std::size_t matrix_bits, std::size_t vector_bits) {
    // A column is at most sqrt(n) times as long as its largest entry.
    const std::size_t roots = ceil_div(n * std::bit_width(n), 2);
    return {roots + (n - 1) * matrix_bits + vector_bits, roots + n * matrix_bits};
}

Integer certain_denominator(std::span<const Integer> residues, const Integer& m, FractionBounds bounds, Integer known) {
    // Times a divisor of the common denominator, a fraction keeps its bounds.
    for (const Integer& residue : residues) {
        const Integer scaled = symmetric_mod(residue * known, m);
        if (bit_length(scaled) > bounds.numerator_bits) known *= bounded_denominator(scaled, m, bounds).value();
    }
    return known;
}

}  // namespace smith::detail
