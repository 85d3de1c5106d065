// The exact inverse of a matrix denominator: few rows, long entries, and a determinant near Hadamard's bound.
#pragma once

#include <optional>

#include "base/shape.hpp"
#include "runtime/context.hpp"
#include "smith/solve.hpp"

namespace smith::detail {

/// Those columns of D^-1, in lowest terms. Empty if D is singular.
std::optional<RationalMatrix> inverse_columns(const Matrix& d, const Indices& columns, Context& context);

}  // namespace smith::detail
