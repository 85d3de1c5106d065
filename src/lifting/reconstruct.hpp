// Rational reconstruction. What it finds is a guess, which the solver goes on to prove.
#pragma once

#include <optional>

#include "smith/integer.hpp"

namespace smith::detail {

/// A denominator d such that d x is congruent modulo m to a number so short that chance is unlikely to explain it.
/// Finds fractions with a short denominator, and those with both parts somewhat below sqrt(m).
std::optional<Integer> likely_denominator(const Integer& x, const Integer& m);

}  // namespace smith::detail
