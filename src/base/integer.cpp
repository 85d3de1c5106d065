#include "smith/integer.hpp"

#include <algorithm>
#include <cstring>
#include <limits>
#include <ostream>

#include "base/fmpz.hpp"
#include "smith/error.hpp"
#include "system/floating_point.hpp"

namespace smith {

using detail::raw;

namespace {

/// FLINT 3 multiplies integers of some hundreds of limbs by a Fourier transform in doubles.
/// Shorter ones are spared the cost of the guard.
std::optional<detail::StandardFloats> guard_for_limbs(std::size_t limbs) {
    constexpr std::size_t most_unguarded_limbs = 32;
    if (limbs <= most_unguarded_limbs) return std::nullopt;
    return std::optional<detail::StandardFloats>(std::in_place);
}

std::size_t limb_count(const Integer& x) { return detail::is_small(x) ? 1 : fmpz_size(raw(x)); }

}  // namespace

Integer::Integer(std::string_view decimal) {
    const bool negative = decimal.starts_with('-');
    const std::string digits(decimal.substr(negative || decimal.starts_with('+') ? 1 : 0));
    if (digits.empty() || !std::all_of(digits.begin(), digits.end(), [](char c) { return c >= '0' && c <= '9'; })) {
        throw InputError("an integer is an optional sign and then decimal digits");
    }
    const auto floats = guard_for_limbs(digits.size() / std::numeric_limits<ulong>::digits10);
    fmpz_set_str(&word_, digits.c_str(), 10);
    if (negative) fmpz_neg(&word_, &word_);
}

std::string Integer::to_string() const {
    if (is_small()) return std::to_string(word_);
    const detail::StandardFloats floats;  // FLINT 3.5 counts digits by a logarithm, at any length
    std::string text(fmpz_sizeinbase(&word_, 10) + 2, '\0');
    fmpz_get_str(text.data(), 10, &word_);
    text.resize(std::strlen(text.c_str()));
    return text;
}

std::optional<std::int64_t> Integer::to_int64() const {
    if (fmpz_fits_si(&word_) == 0) return std::nullopt;
    return fmpz_get_si(&word_);
}

Integer& Integer::operator+=(const Integer& other) {
    fmpz_add(&word_, &word_, raw(other));
    return *this;
}

Integer& Integer::operator-=(const Integer& other) {
    fmpz_sub(&word_, &word_, raw(other));
    return *this;
}

Integer& Integer::operator*=(const Integer& other) {
    const auto floats = guard_for_limbs(std::min(limb_count(*this), limb_count(other)));
    fmpz_mul(&word_, &word_, raw(other));
    return *this;
}

Integer& Integer::operator/=(const Integer& other) {
    if (other.word_ == 0) throw InputError("division by zero");
    const auto floats = guard_for_limbs(limb_count(*this));
    fmpz_tdiv_q(&word_, &word_, raw(other));
    return *this;
}

Integer& Integer::operator%=(const Integer& other) { return *this -= *this / other * other; }

Integer Integer::operator-() const {
    Integer result;
    fmpz_neg(&result.word_, &word_);
    return result;
}

int Integer::compare(const Integer& other) const { return fmpz_cmp(&word_, raw(other)); }
void Integer::set_signed(long value) { fmpz_set_si(&word_, value); }
void Integer::set_unsigned(unsigned long value) { fmpz_set_ui(&word_, value); }
void Integer::copy_large(const Integer& other) { fmpz_set(&word_, raw(other)); }
void Integer::release() noexcept { fmpz_clear(&word_); }

std::ostream& operator<<(std::ostream& out, const Integer& value) { return out << value.to_string(); }

}  // namespace smith
