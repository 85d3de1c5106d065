// The exact value of a number as programs and spreadsheets spell it. No floating point is involved.
#pragma once

#include <string>
#include <string_view>

#include "smith/integer.hpp"

namespace smith::detail {

enum class Spelling {
    exact,
    padded,  ///< An integer if the digits that it leaves out are zeros, as 1e+06; printf's %g may have dropped others.
    fraction,
    rounded,
    too_long,
    missing,  ///< NaN, NA, inf and the like.
    elision,
    text,
};

/// Whether a float that stops short of the units, as 2.46e3, was written with all its digits.
enum class Floats {
    maybe_rounded,
    in_full_unless_printf,  ///< printf signs its exponent, and writers of the shortest exact spelling do not.
    in_full,
};

inline bool has_value(Spelling spelling) { return spelling <= Spelling::padded; }

/// From decimal digits alone.
void set_from_digits(Integer& value, std::string_view digits, bool negative);

/// Takes 3, +3, 3.0, 3e0, 3*^0, 6/2 and 6//2. Sets `value` if has_value(result).
Spelling parse_number(std::string_view token, Integer& value, Floats floats = Floats::maybe_rounded);

/// Why a token with this spelling is no entry.
std::string complaint(std::string_view token, Spelling spelling);

}  // namespace smith::detail
