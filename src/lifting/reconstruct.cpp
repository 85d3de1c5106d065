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

}  // namespace smith::detail
