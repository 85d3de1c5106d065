#pragma once

#include "smith/storage.hpp"

namespace smith {

/// The integer vectors in the rational span of the rows of a matrix.
struct Saturation {
    /// In row Hermite form, with no zero rows.
    Matrix basis;
    /// Of the lattice of the rows in that of the basis.
    Integer index = 1;

    friend bool operator==(const Saturation&, const Saturation&) = default;
};

/// It costs a Hermite form of the dense matrix.
SMITH_API Saturation saturate(MatrixView a, const Options& options = {});
inline Saturation saturate(const Matrix& a, const Options& options = {}) { return saturate(MatrixView(a), options); }

}  // namespace smith
