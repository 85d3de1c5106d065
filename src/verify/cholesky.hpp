// Bounds on a determinant from a Cholesky factor in doubles. docs/proofs.md has the error analysis.
#pragma once

#include <optional>

#include "verify/steps.hpp"

namespace smith::detail::exact {

/// A number b with 0 < |det a| <= 2^b, for a square a. Empty unless it is well enough conditioned to show that, with
/// short entries and a factor that fits in memory.
std::optional<double> nonzero_determinant_bits(const SparseMatrix& a, Steps& steps);

}  // namespace smith::detail::exact
