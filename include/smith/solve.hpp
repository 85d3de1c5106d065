#pragma once

#include <optional>

#include "smith/matrix.hpp"
#include "smith/options.hpp"

namespace smith {

/// numerator / denominator, with the least positive denominator.
struct RationalMatrix {
    Matrix numerator;
    Integer denominator = 1;

    friend bool operator==(const RationalMatrix&, const RationalMatrix&) = default;
};

/// A rational X with A X = B, for A of any shape; empty if there is none.
/// Throws InputError unless A and B have the same number of rows.
SMITH_API std::optional<RationalMatrix> solve(const Matrix& a, const Matrix& b, const Options& options = {});

}  // namespace smith
