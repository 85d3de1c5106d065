#pragma once

#include <optional>

#include "lifting/solver.hpp"

namespace smith::detail {

/// Integrality certification: the rows s B^-1 j modulo s for the rows j of `vectors`, where B is the solver's matrix.
/// Empty if one of them is not integral, or with a small chance although all are.
std::optional<Matrix> certify_integrality(Solver& solver, const Matrix& vectors, const Integer& s, Context& context);

}  // namespace smith::detail
