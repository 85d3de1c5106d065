#include "lifting/reconstruct.hpp"

#include <algorithm>

#include "core/fmpz.hpp"
// After core/fmpz.hpp, which includes GMP first.
#include <flint/fmpq.h>

namespace smith::detail {

std::optional<Integer> likely_denominator(const Integer& x, const Integer& m) {
    constexpr std::size_t margin = 16;  // one random residue in 2^16 passes
    constexpr std::size_t short_bits = 16;
    if (bit_length(m) < margin + 6) return std::nullopt;
    const std::size_t budget = bit_length(m) - margin;
    if (bit_length(symmetric_mod(x, m)) <= budget) return 1;
    const Integer residue = mod(x, m);
    // A solution's numerator is mostly longer than its denominator, by the size of the probe.
    const std::size_t balanced = budget / 2 - std::min<std::size_t>(budget / 4, 8);
    for (const std::size_t bits : {std::min(short_bits, balanced), balanced}) {
        Integer numerator;
        Integer denominator;
        if (_fmpq_reconstruct_fmpz_2(raw(numerator), raw(denominator), raw(residue), raw(m),
                                     raw(power(2, budget - bits)), raw(power(2, bits))) != 0) {
            return denominator;
        }
    }
    return std::nullopt;
}

std::optional<DenominatorGuess> likely_common_denominator(std::span<const Integer> residues, const Integer& m,
                                                          DenominatorGuess guess) {
    for (const Integer& residue : residues) {
        Integer numerator = symmetric_mod(residue * guess.denominator, m);
        const std::optional<Integer> factor = likely_denominator(numerator, m);
        if (!factor) return std::nullopt;
        if (*factor != 1) {
            guess.denominator *= *factor;
            guess.numerator_bits += guess.numerator_bits == 0 ? 0 : bit_length(*factor);
            numerator = symmetric_mod(numerator * *factor, m);
        }
        guess.numerator_bits = std::max(guess.numerator_bits, bit_length(numerator));
    }
    return guess;
}

}  // namespace smith::detail
