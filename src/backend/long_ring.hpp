// Z/m for m up to 2^64, behind the interface of backend/ring.hpp.
#pragma once

#include <utility>

#include "backend/long_product.hpp"
#include "backend/ring.hpp"

namespace smith::detail {

/// Whether m <= 2^64, for m > 0.
inline bool fits_long_ring(const Integer& m) {
    return bit_length(m) <= 64 || (bit_length(m) == 65 && fmpz_val2(raw(m)) == 64);
}

template <>
class Zmod<Long> {
public:
    Zmod(const Integer& m, Context& context);

    [[nodiscard]] const Integer& modulus() const { return modulus_; }
    [[nodiscard]] Context& context() const { return context_; }

    [[nodiscard]] Long from_integer(const Integer& x) const {
        return is_small(x) && magnitude(*raw(x)) <= words_.half() ? *raw(x) : from_unreduced(x);
    }
    [[nodiscard]] static Long from_residue(const Integer& x) { return fmpz_get_si(raw(x)); }
    [[nodiscard]] static Integer to_integer(Long x) { return x; }

    [[nodiscard]] std::size_t first_unit(const Long* x, std::size_t count) const;
    [[nodiscard]] Long inverse(Long unit) const { return from_integer(inverse_mod(unit, modulus_)); }
    [[nodiscard]] Long times(Long x, Long y) const { return words_.times(x, y); }
    /// Modulo 2^64 the residue -2^63 is its own negative.
    [[nodiscard]] static Long negative(Long x) { return static_cast<Long>(-static_cast<std::uint64_t>(x)); }

    void combine(Long* x, const Long* y, std::size_t count, Long alpha, Long beta) const;
    [[nodiscard]] static auto operand(View<const Long> b, Layout layout) { return std::pair(b, layout); }
    void subtract_product(View<Long> c, View<const Long> a, const std::pair<View<const Long>, Layout>& b) const {
        subtract_long_product(c, a, b.first, b.second, words_, context_);
    }

private:
    [[nodiscard]] Long from_unreduced(const Integer& x) const;

    Integer modulus_;
    LongModulus words_;
    /// Has the primes of m, and fits a word.
    std::uint64_t prime_multiple_;
    /// 2^64 mod m
    Long limb_;
    Context& context_;
};

}  // namespace smith::detail
