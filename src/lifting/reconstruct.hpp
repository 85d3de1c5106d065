// Rational reconstruction: from the residue of a fraction modulo m to its denominator.
#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include "runtime/context.hpp"
#include "smith/integer.hpp"

namespace smith::detail {

/// How many bits a guess has to spare at first: one random residue in 2^16 passes for a fraction.
///
/// Residues need not be random. Modulo p^t, 1/(p - 1) looks like an integer with log p bits to spare, whatever t is. So
/// whoever sees a guess fail must double the margin.
constexpr std::size_t first_margin = 16;

struct DenominatorGuess {
    Integer denominator;
    /// About the length of the numerators.
    std::size_t numerator_bits = 0;
};

/// Multiplies the guess by whatever it seems to lack for each of the residues modulo m: a factor that leaves `margin`
/// bits of m unused. Finds fractions with a short denominator, and those with both parts somewhat below sqrt(m).
std::optional<DenominatorGuess> likely_common_denominator(std::span<const Integer> residues, const Integer& m,
                                                          DenominatorGuess guess, Context& context,
                                                          std::size_t margin = first_margin);

/// Says that some fractions can be written over one denominator below 2^denominator_bits, with numerators below
/// 2^numerator_bits.
struct FractionBounds {
    std::size_t numerator_bits = 0;
    std::size_t denominator_bits = 0;

    /// Two such fractions that agree modulo a number of this length are equal.
    [[nodiscard]] std::size_t modulus_bits() const { return numerator_bits + denominator_bits + 2; }
};

/// Those of A^-1 b, by Cramer's rule and Hadamard's bound, for A of order n with entries below 2^matrix_bits.
FractionBounds cramer_bounds(std::size_t n, std::size_t matrix_bits, std::size_t vector_bits);

/// The least multiple of `known` that clears the fractions with these residues. This is no guess: m must reach
/// 2^bounds.modulus_bits(), and `known` must divide their common denominator.
Integer certain_denominator(std::span<const Integer> residues, const Integer& m, FractionBounds bounds, Integer known);

}  // namespace smith::detail
