#pragma once

#include "smith/matrix.hpp"
#include "smith/options.hpp"

namespace smith {

/// The integer vectors in the rational span of the rows of a matrix.
struct Saturation {
    /// In row Hermite form, with no zero rows.
    Matrix basis;
    /// Of the lattice of the rows in that of the basis.
    Integer index = 1;

    friend bool operator==(const Saturation&, const Saturation&) = default;
};

SMITH_API Saturation saturate(const Matrix& a, const Options& options = {});

}  // namespace smith
