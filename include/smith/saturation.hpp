#pragma once

#include "smith/storage.hpp"

namespace smith {

/// The integer vectors in the rational span of the rows of a matrix.
template <MatrixStorage M>
struct BasicSaturation {
    /// In row Hermite form, with no zero rows.
    M basis;
    /// Of the lattice of the rows in that of the basis.
    Integer index = 1;

    friend bool operator==(const BasicSaturation&, const BasicSaturation&) = default;
};
using Saturation = BasicSaturation<Matrix>;

/// It costs the generators of the torsion, and a Hermite form.
SMITH_API BasicSaturation<AnyMatrix> saturate(MatrixView a, const Options& options = {});

template <MatrixStorage M>
BasicSaturation<M> saturate(const M& a, const Options& options = {}) {
    auto [basis, index] = saturate(MatrixView(a), options);
    return {stored_as<M>(std::move(basis), options), std::move(index)};
}
inline Saturation saturate(const Matrix& a, const Options& options = {}) { return saturate<Matrix>(a, options); }

}  // namespace smith
