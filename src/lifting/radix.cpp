#include "lifting/radix.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "backend/words.hpp"
#include "base/fmpz.hpp"
#include "base/shape.hpp"

namespace smith::detail {
namespace {

/// Up to this many groups, Horner's rule beats halving.
constexpr std::size_t horner_groups = 48;

}  // namespace

Radix::Radix(std::size_t p)
    : p_(p), scaled_bits_(static_cast<std::size_t>(1024 * std::log2(static_cast<double>(p)) - 0.01)) {
    for (; group_base_ <= (std::uint64_t{1} << 62) / p; group_base_ *= p) ++group_size_;
}

Modulus Radix::modulus() const { return modulus_of(static_cast<double>(p_)); }
std::size_t Radix::digits_for(std::size_t bits) const { return ceil_div(1024 * bits, scaled_bits_); }
Integer Radix::power(std::size_t exponent) const { return detail::power(p_, exponent); }

std::vector<std::int32_t> Radix::split(const Integer& x) const {
    std::vector<std::int32_t> digits(digits_for(bit_length(x) + 1));
    split_into(x, digits);
    while (!digits.empty() && digits.back() == 0) digits.pop_back();
    return digits;
}

void Radix::split_into(const Integer& x, std::span<std::int32_t> digits) const {
    if (digits.size() > horner_groups * group_size_) {
        const std::size_t half = digits.size() / 2;
        const Integer base = power(half);
        const Integer low = symmetric_mod(x, base);
        split_into(exact_quotient(x - low, base), digits.subspan(half));
        split_into(low, digits.first(half));
        return;
    }
    const auto p = static_cast<std::int64_t>(p_);
    std::int64_t group = 0;
    std::array<ulong, horner_groups> limbs;  // NOLINT(*-member-init): only the first `size` are read
    const std::size_t size = std::max<std::size_t>(1, fmpz_size(raw(x)));
    const int direction = sign(x);
    if (is_small(x)) {
        limbs[0] = static_cast<ulong>(std::abs(*raw(x)));
    } else {
        std::copy_n(COEFF_TO_PTR(*raw(x))->_mp_d, size, limbs.begin());
    }
    for (std::size_t t = 0, left = 0; t < digits.size(); ++t, --left) {
        if (left == 0) {
            // What is left of the last group is its carry.
            group += static_cast<std::int64_t>(
                size == 1 ? std::exchange(limbs[0], limbs[0] / group_base_) % group_base_
                          : mpn_divrem_1(limbs.data(), 0, limbs.data(), static_cast<mp_size_t>(size), group_base_));
            left = group_size_;
        }
        const std::int64_t quotient = (group + p / 2) / p;
        digits[t] = direction * static_cast<std::int32_t>(group - quotient * p);
        group = quotient;
    }
}

std::vector<Integer> Radix::join_powers(std::size_t groups) const {
    std::vector<Integer> powers;
    for (std::size_t size = horner_groups; size < groups; size *= 2) {
        powers.push_back(powers.empty() ? power(size * group_size_) : powers.back() * powers.back());
    }
    return powers;
}

Integer Radix::join(std::span<const std::int64_t> groups, std::span<const Integer> powers) const {
    while (!groups.empty() && groups.back() == 0) groups = groups.first(groups.size() - 1);
    if (groups.size() <= 1) return groups.empty() ? 0 : groups.front();
    if (groups.size() > horner_groups) {
        std::size_t level = 0;
        while (2 * (horner_groups << level) < groups.size()) ++level;
        Integer x = join(groups.first(horner_groups << level), powers);
        add_product(x, join(groups.subspan(horner_groups << level), powers), powers[level]);
        return x;
    }
    // In two's complement: a negative number is 2^(64 size) too large, which the top limb makes up for.
    std::array<ulong, horner_groups + 1> limbs{};
    std::size_t size = 1;
    limbs[0] = static_cast<ulong>(groups.back());
    for (std::size_t g = groups.size() - 1; g-- > 0; ++size) {
        const bool is_negative = static_cast<slong>(limbs[size - 1]) < 0;
        limbs[size] = mpn_mul_1(limbs.data(), limbs.data(), static_cast<mp_size_t>(size), group_base_) -
                      (is_negative ? group_base_ : 0);
        (groups[g] < 0 ? mpn_sub_1 : mpn_add_1)(limbs.data(), limbs.data(), static_cast<mp_size_t>(size + 1),
                                                static_cast<ulong>(std::abs(groups[g])));
    }
    Integer x;
    fmpz_set_signed_ui_array(raw(x), limbs.data(), static_cast<slong>(size));
    return x;
}

}  // namespace smith::detail
