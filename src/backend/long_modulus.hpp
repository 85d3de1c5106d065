// Remainders modulo a number up to 2^64, by multiplications alone.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>

namespace smith::detail {

/// A symmetric residue, |x| <= m/2, for a modulus up to 2^64.
using Long = std::int64_t;

inline std::uint64_t magnitude(Long x) {
    return x < 0 ? -static_cast<std::uint64_t>(x) : static_cast<std::uint64_t>(x);
}

/// The division of Moeller and Granlund. It needs a divisor with its top bit set, so the modulus is shifted, and with
/// it one factor of each product.
class LongModulus {
public:
    /// A sum of products, in two's complement.
    using Sum = __uint128_t;

    /// For m >= 2, where 0 stands for 2^64.
    explicit LongModulus(std::uint64_t m)
        : shift_(m == 0 ? 0 : std::countl_zero(m)),
          divisor_(m << shift_),
          reciprocal_(m == 0 ? 0 : static_cast<std::uint64_t>(~Sum{0} / divisor_)),
          half_(m == 0 ? std::uint64_t{1} << 63 : m / 2),
          offset_((Sum{divisor_} << 63) + (half_ << shift_)) {}

    /// The largest size of a residue.
    [[nodiscard]] std::uint64_t half() const { return half_; }

    /// In [0, m).
    [[nodiscard]] std::uint64_t least_residue(Long x) const {
        return static_cast<std::uint64_t>(x) + (x < 0 ? divisor_ >> shift_ : 0);
    }

    /// A residue as the second factor of a term.
    [[nodiscard]] Long weight(Long x) const { return static_cast<Long>(static_cast<std::uint64_t>(x) << shift_); }
    [[nodiscard]] static Sum term(Long x, Long weight) { return static_cast<Sum>(__int128_t{x} * weight); }

    /// Of a sum of products of size at most (2^63 - 1) m, as any two products of residues are.
    [[nodiscard]] Long residue(Sum sum) const {
        if (divisor_ == 0) return static_cast<Long>(sum);
        sum += offset_;
        const Sum quotient = Sum{reciprocal_} * static_cast<std::uint64_t>(sum >> 64) + sum;
        std::uint64_t rest =
            static_cast<std::uint64_t>(sum) - (static_cast<std::uint64_t>(quotient >> 64) + 1) * divisor_;
        rest += divisor_ & -static_cast<std::uint64_t>(rest > static_cast<std::uint64_t>(quotient));
        if (rest >= divisor_) [[unlikely]] {
            rest -= divisor_;
        }
        return static_cast<Long>((rest >> shift_) - half_);
    }

    /// x y mod m, for a reduced y.
    [[nodiscard]] Long times(Long x, Long y) const { return residue(term(x, weight(y))); }

private:
    int shift_;
    std::uint64_t divisor_;
    std::uint64_t reciprocal_;
    std::uint64_t half_;
    /// Makes every sum positive and less than 2^64 divisors, and centres the remainder.
    Sum offset_;
};

/// Exact division by d = 2^shift odd > 0, as a product with the inverse of `odd` modulo 2^64.
class ExactDivisor {
public:
    ExactDivisor() = default;
    explicit ExactDivisor(std::uint64_t d) : value_(d), shift_(std::countr_zero(d)), largest_quotient_(UINT64_MAX / d) {
        const std::uint64_t odd = d >> shift_;
        for (int bits = 1; bits < 64; bits *= 2) inverse_ *= 2 - odd * inverse_;
    }

    [[nodiscard]] std::uint64_t value() const { return value_; }
    /// The multiples of d are mapped to their quotients, and so everything else to something larger.
    [[nodiscard]] bool divides(Long x) const { return std::rotr(magnitude(x) * inverse_, shift_) <= largest_quotient_; }
    /// How many entries come before the first that is no multiple.
    [[nodiscard]] std::size_t leading_multiples(const Long* x, std::size_t count) const {
        return static_cast<std::size_t>(std::find_if_not(x, x + count, [*this](Long y) { return divides(y); }) - x);
    }
    [[nodiscard]] Long quotient(Long multiple) const {
        return static_cast<Long>(static_cast<std::uint64_t>(multiple >> shift_) * inverse_);
    }

private:
    std::uint64_t value_ = 1;
    int shift_ = 0;
    std::uint64_t largest_quotient_ = UINT64_MAX;
    std::uint64_t inverse_ = 1;
};

}  // namespace smith::detail
