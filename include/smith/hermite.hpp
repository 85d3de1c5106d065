// The Hermite normal form of a matrix of any shape and rank.
#pragma once

#include "smith/matrix.hpp"
#include "smith/options.hpp"

namespace smith {

/// Whether the rows or the columns of a matrix span the lattice in question.
enum class Side { rows, columns };

/// The row form has the shape and the row lattice of A. It is in echelon form with positive pivots, the entries
/// above a pivot lie in [0, pivot), and zero rows come last. The column form is the transposed row form of A^T.
SMITH_API Matrix hermite_form(const Matrix& a, Side side = Side::rows, const Options& options = {});

/// U A = H for the row form and A U = H for the column form, with U unimodular.
struct HermiteTransform {
    Matrix H;
    Matrix U;

    friend bool operator==(const HermiteTransform&, const HermiteTransform&) = default;
};

/// U can take n times the room of H. If it cannot fit in memory, ResourceError is thrown before it is computed.
SMITH_API HermiteTransform hermite_transform(const Matrix& a, Side side = Side::rows, const Options& options = {});

}  // namespace smith
