// Polynomials in a file that is read as integers.
#pragma once

#include <string_view>

#include "io/source/source.hpp"

namespace smith::detail {

/// For a table that has been read. Fails if a label or a title that was left out is a polynomial.
void refuse_polynomial_labels(const Source& source);

/// What to add to the refusal of this text: empty, or that --over reads it.
std::string polynomial_hint(std::string_view text);

}  // namespace smith::detail
