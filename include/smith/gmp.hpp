// Integer to and from GMP's mpz_t, and FLINT's fmpz if <flint/fmpz.h> is included before this header.
// smith.hpp leaves it out, as it needs GMP. The program's GMP and FLINT need not be those of the library.
#pragma once

#include <gmp.h>

#include <cstdint>
#include <span>
#include <vector>

#include "smith/integer.hpp"

namespace smith {

/// The limbs of |x|, least significant first; none for 0.
SMITH_API std::vector<std::uint64_t> to_limbs(const Integer& x);
SMITH_API Integer from_limbs(std::span<const std::uint64_t> limbs, bool is_negative);

inline Integer from_mpz(mpz_srcptr x) {
    static_assert(GMP_NUMB_BITS == 64);
    return from_limbs({reinterpret_cast<const std::uint64_t*>(mpz_limbs_read(x)), mpz_size(x)}, mpz_sgn(x) < 0);
}

/// The target must be initialised.
inline void to_mpz(mpz_ptr target, const Integer& x) {
    const std::vector<std::uint64_t> limbs = to_limbs(x);
    mpz_import(target, limbs.size(), -1, sizeof(std::uint64_t), 0, 0, limbs.data());
    if (x < 0) mpz_neg(target, target);
}

#ifdef FMPZ_H
inline Integer from_fmpz(const fmpz* x) { return COEFF_IS_MPZ(*x) ? from_mpz(COEFF_TO_PTR(*x)) : Integer(*x); }

/// The target must be initialised.
inline void to_fmpz(fmpz* target, const Integer& x) {
    if (const auto word = x.to_int64()) return fmpz_set_si(target, *word);
    const std::vector<std::uint64_t> limbs = to_limbs(x);
    fmpz_set_ui_array(target, reinterpret_cast<const ulong*>(limbs.data()), static_cast<slong>(limbs.size()));
    if (x < 0) fmpz_neg(target, target);
}
#endif

}  // namespace smith
