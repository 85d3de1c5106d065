#pragma once

#include "lifting/solver.hpp"
#include "massager/outcome.hpp"

namespace smith::detail {

/// The Las Vegas algorithm of Birmpilis, Labahn and Storjohann. Always finds the whole massager.
/// Leaves the solver without solutions.
Outcome run_bls(Solver& solver, Context& context);

}  // namespace smith::detail
