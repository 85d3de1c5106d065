#include "modular/ring.hpp"

#include "core/parallel.hpp"
#include "modular/primes.hpp"
#include "modular/product.hpp"
// After core/fmpz.hpp, which includes GMP first.
#include <flint/ulong_extras.h>

namespace smith::detail {

template <class Word>
Ring<Word>::Ring(const Integer& m, Context& context)
    : modulus_(m),
      words_(modulus_of(static_cast<double>(*raw(m)))),
      combine_(row_kernels<Word>(context).combine),
      context_(context) {
    for (const std::size_t q : prime_divisors(fmpz_get_ui(raw(m)))) prime_reciprocals_.push_back(UINT64_MAX / q + 1);
}

template <class Word>
Word Ring<Word>::symmetric(std::int64_t x) const {
    const std::int64_t m = *raw(modulus_);
    if (x < -m || x > m) x %= m;
    return static_cast<Word>(x - (x > m / 2 ? m : 0) + (x < -(m / 2) ? m : 0));
}

template <class Word>
Word Ring<Word>::from_integer(const Integer& x) const {
    return symmetric(is_small(x) ? *raw(x)
                                 : static_cast<slong>(fmpz_fdiv_ui(raw(x), static_cast<ulong>(*raw(modulus_)))));
}

template <class Word>
Word Ring<Word>::inverse(Word unit) const {
    const slong m = *raw(modulus_);
    const auto value = static_cast<slong>(unit);
    return symmetric(
        static_cast<slong>(n_invmod(static_cast<ulong>(value < 0 ? value + m : value), static_cast<ulong>(m))));
}

template <class Word>
Word Ring<Word>::times(Word x, Word y) const {
    return symmetric(static_cast<std::int64_t>(x) * static_cast<std::int64_t>(y));
}

template class Ring<Short>;
template class Ring<double>;

void Ring<Integer>::combine(Integer* x, const Integer* y, std::size_t count, const Integer& alpha,
                            const Integer& beta) const {
    const auto limbs = static_cast<double>(fmpz_size(raw(modulus_)));
    parallel_ranges(context_, count, 60 + 3 * limbs * limbs, [&](std::size_t begin, std::size_t end) {
        Integer sum;
        for (std::size_t j = begin; j < end; ++j) {
            fmpz_fmma(raw(sum), raw(alpha), raw(x[j]), raw(beta), raw(y[j]));
            fmpz_smod(raw(x[j]), raw(sum), raw(modulus_));
        }
    });
}

void Ring<Integer>::subtract_product(View<Integer> c, View<const Integer> a, const Matrix& b) const {
    const Matrix product = multiply(to_matrix(a), b, context_);
    parallel_for(context_, c.rows(), 60 * static_cast<double>(c.cols()),
                 [&](std::size_t i) { combine(c.row(i), product.row(i).data(), c.cols(), 1, -1); });
}

}  // namespace smith::detail
