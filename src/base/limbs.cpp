#include "base/fmpz.hpp"
#include "base/headroom.hpp"
#include "smith/gmp.hpp"

namespace smith {

std::vector<std::uint64_t> to_limbs(const Integer& x) {
    const fmpz word = *detail::raw(x);
    if (word == 0) return {};
    if (detail::is_small(x)) return {static_cast<std::uint64_t>(std::abs(word))};
    const mpz_srcptr large = COEFF_TO_PTR(word);
    return {mpz_limbs_read(large), mpz_limbs_read(large) + mpz_size(large)};
}

Integer from_limbs(std::span<const std::uint64_t> limbs, bool is_negative) {
    Integer result;
    if (limbs.empty()) return result;
    detail::make_room_for_integer(limbs.size_bytes());
    fmpz_set_ui_array(detail::raw(result), reinterpret_cast<const ulong*>(limbs.data()),
                      static_cast<slong>(limbs.size()));
    if (is_negative) fmpz_neg(detail::raw(result), detail::raw(result));
    return result;
}

}  // namespace smith
