// FLINT's integers seen through Integer. The only place that knows the two share a layout.
#pragma once

#include <gmp.h>
// GMP comes first: FLINT 3 declares its mpz functions only then.
#include <flint/flint.h>
#include <flint/fmpz.h>

#include <bit>
#include <cstddef>
#include <cstdlib>
#include <span>

#include "smith/integer.hpp"

namespace smith::detail {

static_assert(sizeof(Integer) == sizeof(fmpz) && FLINT_BITS == 64);

inline fmpz* raw(Integer& x) { return reinterpret_cast<fmpz*>(&x); }
inline const fmpz* raw(const Integer& x) { return reinterpret_cast<const fmpz*>(&x); }

/// Whether |x| < 2^62, so that *raw(x) is the value itself.
inline bool is_small(const Integer& x) { return !COEFF_IS_MPZ(*raw(x)); }
inline bool is_zero(const Integer& x) { return *raw(x) == 0; }
inline int sign(const Integer& x) { return fmpz_sgn(raw(x)); }
inline std::size_t bit_length(const Integer& x) {
    if (is_small(x)) return std::bit_width(static_cast<ulong>(std::abs(*raw(x))));
    const mpz_srcptr big = COEFF_TO_PTR(*raw(x));
    const std::size_t top = mpz_size(big) - 1;
    return FLINT_BITS * top + std::bit_width(mpz_getlimbn(big, static_cast<mp_size_t>(top)));
}

/// x += a b
inline void add_product(Integer& x, const Integer& a, const Integer& b) { fmpz_addmul(raw(x), raw(a), raw(b)); }
/// x -= a b
inline void sub_product(Integer& x, const Integer& a, const Integer& b) { fmpz_submul(raw(x), raw(a), raw(b)); }
/// Brings x into [0, m).
inline void reduce(Integer& x, const Integer& m) {
    if (!is_small(x) || !is_small(m)) return fmpz_mod(raw(x), raw(x), raw(m));
    slong& value = *raw(x);
    if (std::abs(value) >= *raw(m)) value %= *raw(m);
    value += value < 0 ? *raw(m) : 0;
}

Integer abs(const Integer& x);
Integer gcd(const Integer& a, const Integer& b);
/// gcd(g, values)
Integer shared_content(Integer g, std::span<const Integer> values);
Integer lcm(const Integer& a, const Integer& b);
Integer power(const Integer& base, std::size_t exponent);
/// a / b, which must be an integer.
Integer exact_quotient(const Integer& a, const Integer& b);
/// x mod m in [0, m).
Integer mod(const Integer& x, const Integer& m);
/// x mod m in (-m/2, m/2].
Integer symmetric_mod(const Integer& x, const Integer& m);
/// x^-1 mod m in [0, m); x must be coprime to m.
Integer inverse_mod(const Integer& x, const Integer& m);
bool divides(const Integer& d, const Integer& x);
/// The largest divisor of x > 0 that is coprime to y.
Integer coprime_part(Integer x, const Integer& y);
/// x / coprime_part(x, y): the powers in x of the primes of y.
Integer shared_part(const Integer& x, const Integer& y);
Integer product(std::span<const Integer> factors);
/// The bit length of the largest absolute value.
std::size_t max_bit_length(std::span<const Integer> values);
/// log2 |x| for x != 0, for estimates only.
double approximate_log2(const Integer& x);

/// Makes the calling thread give back FLINT's cache of integers when it ends. Live integers stay valid.
void free_cache_with_thread();

struct Bezout {
    Integer gcd, s, t;
};
/// s a + t b = gcd >= 0.
Bezout bezout(const Integer& a, const Integer& b);

}  // namespace smith::detail
