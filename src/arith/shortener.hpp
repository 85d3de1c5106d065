// The first step in reducing many long integers modulo one word.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include "base/fmpz.hpp"

namespace smith::detail {

/// Maps integers of up to `bits` bits to congruent doubles below 2^48, for a modulus up to 2^24.
/// On a few limbs, GMP's remainder spends most of its time inverting the modulus.
class Shortener {
public:
    Shortener(ulong modulus, std::size_t bits) : modulus_(modulus), top_weight_((ulong{1} << 40) % modulus) {
        weights_[0] = 1;
        for (std::size_t k = 1; k < 2 * std::min(most_limbs, bits / 64 + 1); ++k) {
            weights_[k] = (weights_[k - 1] << 32) % modulus;
        }
    }

    double operator()(const Integer& x) const {
        if (is_small(x)) return fold(std::abs(*raw(x)), *raw(x) < 0);
        const mpz_srcptr big = COEFF_TO_PTR(*raw(x));
        const std::size_t limbs = mpz_size(big);
        if (limbs > most_limbs) return static_cast<double>(mpz_fdiv_ui(big, modulus_));
        ulong sum = 0;
        for (std::size_t k = 0; k < limbs; ++k) {
            const ulong limb = mpz_getlimbn(big, static_cast<mp_size_t>(k));
            sum += (limb & 0xffffffff) * weights_[2 * k] + (limb >> 32) * weights_[2 * k + 1];
        }
        return fold(sum, mpz_sgn(big) < 0);
    }

private:
    /// Each half of a limb adds less than 2^56, so their sum stays below 2^63.
    static constexpr std::size_t most_limbs = 64;

    [[nodiscard]] double fold(ulong size, bool is_negative) const {
        const auto folded = static_cast<slong>((size >> 40) * top_weight_ + (size & ((ulong{1} << 40) - 1)));
        return static_cast<double>(is_negative ? -folded : folded);
    }

    ulong modulus_;
    ulong top_weight_;
    /// 2^(32 k) mod the modulus.
    std::array<ulong, 2 * most_limbs> weights_{};
};

}  // namespace smith::detail
