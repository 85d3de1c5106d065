#pragma once

#include "lifting/solver.hpp"
#include "massager/outcome.hpp"

namespace smith::detail {

/// The default method. Leaves the solver without solutions.
Outcome run_planner(Solver& solver, Wanted wanted, Context& context);

}  // namespace smith::detail
