#include <algorithm>

#include "base/fmpz.hpp"
// After base/fmpz.hpp, which includes GMP first.
#include <flint/ulong_extras.h>

#include "base/polynomials.hpp"
#include "base/primes.hpp"
#include "smith/error.hpp"
#include "system/floating_point.hpp"

namespace smith {
namespace {

bool is_variable_name(std::string_view name) {
    const auto is_letter = [](char c) { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; };
    const auto continues = [&](char c) { return is_letter(c) || c == '_' || (c >= '0' && c <= '9'); };
    return !name.empty() && is_letter(name.front()) && std::ranges::all_of(name, continues);
}

[[noreturn]] void refuse_ring(std::string name, const std::string& cause) {
    constexpr std::size_t most_shown = 60;
    std::ranges::replace_if(
        name, [](char c) { return c < ' ' || c > '~'; }, '?');
    if (name.size() > most_shown) name = name.substr(0, most_shown) + "...";
    throw InputError("'" + name + "' " + cause);
}

}  // namespace

PolynomialRing::PolynomialRing(std::string_view name) {
    const auto refuse = [&](const std::string& cause) { refuse_ring(std::string(name), cause); };
    const std::string choices = "the rings are Q[x], GF(p)[x], Q[t,1/t] and GF(p)[t,1/t]";
    const auto trim = [](std::string_view part) {
        part.remove_prefix(std::min(part.size(), part.find_first_not_of(' ')));
        return part.substr(0, part.find_last_not_of(' ') + 1);
    };
    const std::string_view text = trim(name);
    const std::size_t bracket = text.find('[');
    if (bracket == std::string_view::npos || !text.ends_with(']')) refuse("is no polynomial ring; " + choices);
    const std::string_view inside = text.substr(bracket + 1, text.size() - bracket - 2);
    const std::size_t comma = inside.find(',');
    variable_ = trim(inside.substr(0, comma));
    if (!is_variable_name(variable_)) refuse("has no variable of ASCII letters and digits; " + choices);
    is_laurent_ = comma != std::string_view::npos;
    if (const std::string_view second = trim(inside.substr(comma + 1));
        is_laurent_ && second != "1/" + variable_ && second != variable_ + "^-1") {
        refuse("has a second variable, and so no Smith form; " + choices);
    }
    const std::string_view field = trim(text.substr(0, bracket));
    if (field == "Q" || field == "QQ") return;
    if (field == "Z" || field == "ZZ") refuse("is no principal ideal domain, and has no Smith form; " + choices);
    const std::string_view order =
        field.starts_with("GF(") && field.ends_with(')') ? trim(field.substr(3, field.size() - 4)) : "";
    if (order.empty() || order.find_first_not_of("0123456789") != std::string_view::npos)
        refuse("is no polynomial ring; " + choices);
    characteristic_ = Integer(order);
    if (!detail::is_prime(characteristic_)) refuse("has an order that is not prime; GF(p) needs a prime p");
}

std::string PolynomialRing::to_string() const {
    const std::string field = characteristic_ == 0 ? "Q" : "GF(" + characteristic_.to_string() + ")";
    return field + "[" + variable_ + (is_laurent_ ? ",1/" + variable_ : "") + "]";
}

bool detail::is_prime(const Integer& p) {
    // Below this FLINT first builds a table.
    constexpr std::size_t trial_limit = 1 << 20;
    if (p < 2) return false;
    if (p < trial_limit) return p == prime_divisors(fmpz_get_ui(raw(p))).front();
    const StandardFloats floats;
    return fmpz_is_prime(raw(p)) == 1;
}

}  // namespace smith
