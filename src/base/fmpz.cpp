#include "base/fmpz.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <thread>

#include "base/assert.hpp"
#include "smith/error.hpp"

namespace smith::detail {
namespace {

Integer binary(void (*operation)(fmpz*, const fmpz*, const fmpz*), const Integer& a, const Integer& b) {
    Integer result;
    operation(raw(result), raw(a), raw(b));
    return result;
}

}  // namespace

Integer abs(const Integer& x) { return sign(x) < 0 ? -x : x; }
Integer gcd(const Integer& a, const Integer& b) { return binary(fmpz_gcd, a, b); }
Integer lcm(const Integer& a, const Integer& b) { return binary(fmpz_lcm, a, b); }
Integer exact_quotient(const Integer& a, const Integer& b) {
    SMITH_ASSERT(divides(b, a));
    return binary(fmpz_divexact, a, b);
}
Integer mod(const Integer& x, const Integer& m) { return binary(fmpz_mod, x, m); }
Integer symmetric_mod(const Integer& x, const Integer& m) { return binary(fmpz_smod, x, m); }

Integer shared_content(Integer g, std::span<const Integer> values) {
    for (const Integer& x : values) {
        if (g == 1) break;
        if (!is_zero(x) && !divides(g, x)) fmpz_gcd(raw(g), raw(g), raw(x));
    }
    return g;
}

Integer power(const Integer& base, std::size_t exponent) {
    Integer result;
    fmpz_pow_ui(raw(result), raw(base), exponent);
    return result;
}

Integer inverse_mod(const Integer& x, const Integer& m) {
    Integer result;
    if (m != 1 && fmpz_invmod(raw(result), raw(x), raw(m)) == 0)
        throw Error("internal error: inverting a zero divisor");
    return result;
}

bool divides(const Integer& d, const Integer& x) {
    return is_zero(d) ? is_zero(x) : fmpz_divisible(raw(x), raw(d)) != 0;
}

Integer coprime_part(Integer x, const Integer& y) {
    for (Integer shared = gcd(x, y); shared != 1; shared = gcd(x, shared * shared)) x = exact_quotient(x, shared);
    return x;
}

Integer shared_part(const Integer& x, const Integer& y) { return exact_quotient(x, coprime_part(x, y)); }

Integer product(std::span<const Integer> factors) {
    if (factors.size() <= 1) return factors.empty() ? Integer(1) : factors.front();
    const std::size_t half = factors.size() / 2;
    return product(factors.first(half)) * product(factors.subspan(half));
}

std::size_t max_bit_length(std::span<const Integer> values) {
    // A large value's limb is at least 2^62, so one branch-free pass settles the common case.
    ulong all = 0;
    for (const Integer& x : values) all |= static_cast<ulong>(std::abs(*raw(x)));
    if (all <= static_cast<ulong>(COEFF_MAX)) return std::bit_width(all);
    std::size_t bits = 0;
    for (const Integer& x : values) bits = std::max(bits, bit_length(x));
    return bits;
}

double approximate_log2(const Integer& x) {
    slong exponent = 0;
    const double mantissa = fmpz_get_d_2exp(&exponent, raw(x));
    return static_cast<double>(exponent) + std::log2(std::abs(mantissa));
}

// This thread ends with the process, when cleaning up would only cost time.
static const std::thread::id loading_thread = std::this_thread::get_id();

void free_cache_with_thread() {
    if (std::this_thread::get_id() == loading_thread) return;
    struct Cleanup {
        ~Cleanup() { flint_cleanup(); }
    };
    thread_local const Cleanup cleanup;
}

Bezout bezout(const Integer& a, const Integer& b) {
    Bezout result;
    fmpz_xgcd_canonical_bezout(raw(result.gcd), raw(result.s), raw(result.t), raw(a), raw(b));
    return result;
}

}  // namespace smith::detail
