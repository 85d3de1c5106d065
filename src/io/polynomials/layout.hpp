// Where the entries of a matrix of polynomials are in its text.
#pragma once

#include <vector>

#include "io/polynomials/expression.hpp"

namespace smith::detail {

struct EntryTexts {
    std::size_t rows = 0, cols = 0;
    /// Row after row, with no quotes or spaces around them.
    std::vector<std::string_view> entries;
    Notation notation;
};

/// All of the source's text must belong to the matrix, or be a comment.
EntryTexts find_entries(const PolynomialRing& ring, Source& source);

}  // namespace smith::detail
