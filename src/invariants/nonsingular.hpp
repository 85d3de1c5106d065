// The determinant, the factors or the massager of a nonsingular matrix.
#pragma once

#include "certify/evidence.hpp"
#include "groups/outcome.hpp"
#include "lifting/solver.hpp"

namespace smith::detail {

/// By the method that the options name. Replaces the solver's solutions by others.
Outcome analyse_nonsingular(Solver& solver, Wanted wanted, Context& context);

/// By the default method, for a matrix in any storage. Throws GaveWay if the evidence has a rival that is the faster.
Outcome search_group(Solver& solver, Evidence& evidence, Wanted wanted, Context& context);

/// For a dense matrix whose determinant an earlier search has proved.
Massager massager_again(Solver& solver, const Integer& determinant, Context& context);

}  // namespace smith::detail
