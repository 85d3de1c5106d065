// Eight decimal digits at a time, inside one word.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <string_view>

#include "io/source/text.hpp"

namespace smith::detail {

static_assert(std::endian::native == std::endian::little);

inline constexpr std::uint64_t each_byte = 0x0101010101010101;

inline std::uint64_t load_eight(const char* at) {
    std::uint64_t word = 0;
    std::memcpy(&word, at, sizeof word);
    return word;
}

/// Turns each digit's character into its value, and every other byte into something above 9.
inline std::uint64_t digit_values(std::uint64_t characters) { return characters ^ ('0' * each_byte); }

/// The top bit of each byte that is above 9.
inline std::uint64_t non_digits(std::uint64_t values) {
    return (((values & 0x7F * each_byte) + (0x80 - 10) * each_byte) | values) & 0x80 * each_byte;
}

/// The number whose first digit is the lowest byte. Pairs, then fours, then all eight are joined by one product each.
inline std::uint64_t join_digits(std::uint64_t values) {
    values = (values * (10 << 8 | 1) >> 8) & 0x00FF00FF00FF00FF;
    values = (values * (100 << 16 | 1) >> 16) & 0x0000FFFF0000FFFF;
    return values * (std::uint64_t{10000} << 32 | 1) >> 32;
}

inline std::string_view take_digits(std::string_view& text) {
    const char* start = text.data();
    while (text.size() >= 8 && non_digits(digit_values(load_eight(text.data()))) == 0) text.remove_prefix(8);
    take_while(text, [](char c) { return is_digit(c); });
    return {start, text.data()};
}

/// Removes an optional minus and 1 to 18 digits, unless more digits follow. The common token, with no detour.
inline bool take_short_integer(std::string_view& text, std::int64_t& value) {
    const char* const end = text.data() + text.size();
    const bool negative = text.starts_with('-');
    const char* const first = text.data() + (negative ? 1 : 0);
    const char* at = first;
    std::uint64_t word = 0;
    for (; at != end && is_digit(*at); ++at) {
        if (at - first == 18) return false;
        word = word * 10 + static_cast<std::uint64_t>(*at - '0');
    }
    if (at == first) return false;
    value = negative ? -static_cast<std::int64_t>(word) : static_cast<std::int64_t>(word);
    text = {at, end};
    return true;
}

}  // namespace smith::detail
