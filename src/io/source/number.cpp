#include "io/source/number.hpp"

#include <array>
#include <cstdint>

#include "base/fmpz.hpp"
#include "io/source/digits.hpp"
#include "io/source/limits.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

/// At most 19 digits.
std::uint64_t word_from_digits(std::string_view digits) {
    std::uint64_t value = 0;
    for (; digits.size() >= 8; digits.remove_prefix(8)) {
        value = value * 100'000'000 + join_digits(digit_values(load_eight(digits.data())));
    }
    for (const char c : digits) value = value * 10 + static_cast<std::uint64_t>(c - '0');
    return value;
}

bool take_sign(std::string_view& text) { return !take_prefix(text, "+") && take_prefix(text, "-"); }

Spelling classify_text(std::string_view token) {
    if (contains(token, "...") || token == ".." || token == "+++") return Spelling::elision;
    take_sign(token);
    constexpr std::size_t longest_name = 8;
    const bool is_missing =
        token.size() <= longest_name &&
        is_one_of(lowercase(token), {"nan", "na", "n/a", "<na>", "inf", "infinity", "null", "none", "?", "#n/a",
                                     "#div/0!", "#value!", "#ref!", "#num!", "#name?", "#null!"});
    return is_missing ? Spelling::missing : Spelling::text;
}

/// whole.decimals x 10^exponent. `is_in_full` says that the writer left out no digit but zeros.
Spelling evaluate_decimal(std::string_view whole, std::string_view decimals, std::int64_t exponent, bool is_in_full,
                          Integer& value) {
    const std::string digits = std::string(whole).append(decimals);
    const std::size_t first = digits.find_first_not_of('0');
    if (first == std::string::npos) {
        value = 0;
        return Spelling::exact;
    }
    const std::size_t end = digits.find_last_not_of('0') + 1;
    const std::int64_t unwritten = exponent - std::ssize(decimals);
    const std::int64_t zeros = unwritten + static_cast<std::int64_t>(digits.size() - end);
    if (zeros < 0) return Spelling::fraction;
    // From 2^53 up, a double stands for several integers.
    constexpr std::int64_t digits_of_limit = 16;
    if (static_cast<std::int64_t>(end - first) + zeros > digits_of_limit) return Spelling::rounded;
    std::uint64_t word = word_from_digits(std::string_view(digits).substr(first, end - first));
    for (std::int64_t i = 0; i < zeros; ++i) word *= 10;
    const bool may_hide_digits = unwritten > 0 && !is_in_full;
    if (word >> 53 != 0 || (may_hide_digits && decimals.size() > 1)) return Spelling::rounded;
    value = word;
    constexpr std::uint64_t rounded_by_printf = 1'000'000;
    return may_hide_digits && word >= rounded_by_printf ? Spelling::padded : Spelling::exact;
}

Spelling evaluate_quotient(std::string_view numerator, std::string_view denominator, bool negative, Integer& value) {
    if (denominator.size() > limits::digits) return Spelling::too_long;
    Integer divisor;
    set_from_digits(value, numerator, negative);
    set_from_digits(divisor, denominator, false);
    if (is_zero(divisor) || !divides(divisor, value)) return Spelling::fraction;
    value /= divisor;
    return Spelling::exact;
}

}  // namespace

void set_from_digits(Integer& value, std::string_view digits, bool negative) {
    constexpr std::size_t limb_digits = 19;
    constexpr std::size_t most_limbs = 128;  // Horner's rule is quadratic, so GMP takes the longer ones
    if (digits.size() < limb_digits) {
        const auto word = static_cast<std::int64_t>(word_from_digits(digits));
        value = negative ? -word : word;
        return;
    }
    if (digits.size() < limb_digits * most_limbs) {
        std::array<mp_limb_t, most_limbs> limbs;
        const std::size_t head = digits.size() % limb_digits;
        limbs[0] = word_from_digits(digits.substr(0, head));
        mp_size_t size = 1;
        for (std::size_t at = head; at < digits.size(); at += limb_digits) {
            mp_limb_t carry = mpn_mul_1(limbs.data(), limbs.data(), size, 10'000'000'000'000'000'000U);
            carry += mpn_add_1(limbs.data(), limbs.data(), size, word_from_digits(digits.substr(at, limb_digits)));
            if (carry != 0) limbs[static_cast<std::size_t>(size++)] = carry;
        }
        fmpz_set_ui_array(raw(value), limbs.data(), size);
    } else {
        fmpz_set_str(raw(value), std::string(digits).c_str(), 10);
    }
    if (negative) fmpz_neg(raw(value), raw(value));
}

Spelling parse_number(std::string_view token, Integer& value, Floats floats) {
    std::string_view rest = token;
    const bool negative = take_sign(rest);
    const std::string_view whole = take_digits(rest);
    if (whole.size() > limits::digits) return Spelling::too_long;
    if (!whole.empty() && rest.empty()) {
        set_from_digits(value, whole, negative);
        return Spelling::exact;
    }
    if (!whole.empty() && (take_prefix(rest, "//") || take_prefix(rest, "/"))) {
        return is_digits(rest) ? evaluate_quotient(whole, rest, negative, value) : classify_text(token);
    }
    const std::string_view decimals = take_prefix(rest, ".") ? take_digits(rest) : std::string_view();
    if (decimals.size() > limits::digits) return Spelling::too_long;
    std::int64_t exponent = 0;
    bool is_in_full = floats == Floats::in_full;
    if (take_prefix(rest, "e") || take_prefix(rest, "E") || take_prefix(rest, "D") || take_prefix(rest, "*^")) {
        if (floats == Floats::in_full_unless_printf) is_in_full = !rest.starts_with('+');
        const bool is_tiny = take_sign(rest);
        const std::string_view digits = take_digits(rest);
        if (digits.empty()) return classify_text(token);
        constexpr std::int64_t past_every_mantissa = 10 * limits::digits;
        for (const char c : digits) exponent = std::min(past_every_mantissa, exponent * 10 + (c - '0'));
        if (is_tiny) exponent = -exponent;
    }
    if (!rest.empty() || (whole.empty() && decimals.empty())) return classify_text(token);
    const Spelling spelling = evaluate_decimal(whole, decimals, exponent, is_in_full, value);
    if (negative) fmpz_neg(raw(value), raw(value));
    return spelling;
}

std::string complaint(std::string_view token, Spelling spelling) {
    switch (spelling) {
        case Spelling::rounded:
            return excerpt(token) + " is a float that may have lost digits; save integers in full (in NumPy, fmt='%d')";
        case Spelling::too_long:
            return "a number has more digits than the limit of " + std::to_string(limits::digits);
        case Spelling::elision:
            return excerpt(token) + " stands for entries that were left out; print the matrix in full";
        default:
            return token.empty() ? "an entry is missing" : excerpt(token) + " is not an integer";
    }
}

}  // namespace smith::detail
