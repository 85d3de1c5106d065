#include "backend/long_ring.hpp"

#include <algorithm>
#include <array>
#include <numeric>

namespace smith::detail {

Zmod<Long>::Zmod(const Integer& m, Context& context)
    : modulus_(m),
      words_(bit_length(m) > 64 ? 0 : fmpz_get_ui(raw(m))),
      prime_multiple_(bit_length(m) > 64 ? 2 : fmpz_get_ui(raw(m))),
      limb_(words_.times(Long{1} << 32, words_.times(Long{1} << 32, 1))),
      context_(context) {}

Long Zmod<Long>::from_unreduced(const Integer& x) const {
    if (is_small(x)) return words_.times(*raw(x), 1);
    // Horner's rule. A limb read as signed is 2^64 too small if its top bit is set, which the limbs above make up for.
    const mpz_srcptr big = COEFF_TO_PTR(*raw(x));
    Long value = 0;
    for (std::size_t k = mpz_size(big); k-- > 0;) {
        const auto limb = static_cast<Long>(mpz_getlimbn(big, static_cast<mp_size_t>(k)));
        const Long base = words_.weight(limb_);
        value = words_.residue(LongModulus::term(value, base) + LongModulus::term(limb < 0 ? 1 : 0, base) +
                               LongModulus::term(words_.times(limb, 1), words_.weight(1)));
    }
    return mpz_sgn(big) < 0 ? negative(value) : value;
}

std::size_t Zmod<Long>::first_unit(const Long* x, std::size_t count) const {
    // A gcd is slow, so the divisors of m that ruled out earlier entries are tried first. They stay pairwise coprime,
    // and no word has 16 primes.
    std::array<ExactDivisor, 16> known;
    auto* known_end = known.begin();
    for (std::size_t j = 0; j < count; ++j) {
        if (known_end != known.begin()) j += known.front().leading_multiples(x + j, count - j);
        if (j == count) break;
        if (x[j] == 0 || std::any_of(known.begin(), known_end, [&](const auto& d) { return d.divides(x[j]); }))
            continue;
        const std::uint64_t g = std::gcd(magnitude(x[j]), prime_multiple_);
        if (g == 1) return j;
        auto* place =
            std::find_if(known.begin(), known_end, [&](const auto& d) { return std::gcd(d.value(), g) != 1; });
        *place = ExactDivisor(place == known_end ? g : std::gcd(place->value(), g));
        if (place == known_end) ++known_end;
    }
    return count;
}

void Zmod<Long>::combine(Long* x, const Long* y, std::size_t count, Long alpha, Long beta) const {
    const LongModulus m = words_;  // a copy, which a store to x cannot change
    const Long left = m.weight(alpha);
    const Long right = m.weight(beta);
    for (std::size_t j = 0; j < count; ++j) {
        x[j] = m.residue(LongModulus::term(x[j], left) + LongModulus::term(y[j], right));
    }
}

}  // namespace smith::detail
