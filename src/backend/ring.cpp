#include "backend/ring.hpp"

#include "base/primes.hpp"
// After base/fmpz.hpp, which includes GMP first.
#include <flint/ulong_extras.h>

namespace smith::detail {

template <class Word>
Zmod<Word>::Zmod(const Integer& m, Context& context)
    : modulus_(m), words_(modulus_of(static_cast<double>(*raw(m)))), rows_(context), context_(context) {
    for (const std::size_t q : prime_divisors(fmpz_get_ui(raw(m)))) prime_reciprocals_.push_back(UINT64_MAX / q + 1);
}

template <class Word>
Word Zmod<Word>::symmetric(std::int64_t x) const {
    const std::int64_t m = *raw(modulus_);
    if (x < -m || x > m) x %= m;
    return static_cast<Word>(x - (x > m / 2 ? m : 0) + (x < -(m / 2) ? m : 0));
}

template <class Word>
Word Zmod<Word>::from_integer(const Integer& x) const {
    return symmetric(is_small(x) ? *raw(x)
                                 : static_cast<slong>(fmpz_fdiv_ui(raw(x), static_cast<ulong>(*raw(modulus_)))));
}

template <class Word>
Word Zmod<Word>::inverse(Word unit) const {
    const slong m = *raw(modulus_);
    const auto value = static_cast<slong>(unit);
    return symmetric(
        static_cast<slong>(n_invmod(static_cast<ulong>(value < 0 ? value + m : value), static_cast<ulong>(m))));
}

template <class Word>
Word Zmod<Word>::times(Word x, Word y) const {
    return symmetric(static_cast<std::int64_t>(x) * static_cast<std::int64_t>(y));
}

template class Zmod<Short>;
template class Zmod<double>;

}  // namespace smith::detail
