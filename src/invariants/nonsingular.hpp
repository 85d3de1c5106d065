// The determinant, the factors or the massager of a nonsingular matrix.
#pragma once

#include "groups/outcome.hpp"
#include "lifting/solver.hpp"

namespace smith::detail {

/// By the method that the options name. Replaces the solver's solutions by others.
Outcome analyse_nonsingular(Solver& solver, Wanted wanted, Context& context);

}  // namespace smith::detail
