// The value of one entry, such as "2*x^2 - x/3 + 1".
#pragma once

#include <string>
#include <string_view>

#include "io/source/source.hpp"
#include "smith/polynomial.hpp"

namespace smith::detail {

/// What only some programs write, and would elsewhere mean something else.
struct Notation {
    /// x2 is x^2, as Macaulay2 and Singular print it, and not a second variable.
    bool has_bare_exponents = false;
    /// 2 x is a product, as in Mathematica, and not two entries.
    bool has_spaced_products = false;
};

/// The entry lies in the source's text, at this row and column from 0. The result is reduced modulo p.
Polynomial read_polynomial(std::string_view entry, std::size_t row, std::size_t col, const PolynomialRing& ring,
                           Notation notation, Source& source);

}  // namespace smith::detail
