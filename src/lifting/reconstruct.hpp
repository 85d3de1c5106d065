// Rational reconstruction. What it finds is a guess, which the solver goes on to prove.
#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include "smith/integer.hpp"

namespace smith::detail {

/// A denominator d such that d x is congruent modulo m to a number so short that chance is unlikely to explain it.
/// Finds fractions with a short denominator, and those with both parts somewhat below sqrt(m).
std::optional<Integer> likely_denominator(const Integer& x, const Integer& m);

struct DenominatorGuess {
    Integer denominator;
    /// About the length of the numerators.
    std::size_t numerator_bits = 0;
};

/// Multiplies the guess by whatever it seems to lack for each of the residues modulo m.
std::optional<DenominatorGuess> likely_common_denominator(std::span<const Integer> residues, const Integer& m,
                                                          DenominatorGuess guess);

}  // namespace smith::detail
