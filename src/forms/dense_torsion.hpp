#pragma once

#include <vector>

#include "massager/nonsingular.hpp"

namespace smith::detail {

/// The invariant factors above 1, ascending, of a singular or rectangular matrix whose blocks have a solver.
std::vector<Integer> torsion_from_blocks(Prepared prepared, Context& context);

}  // namespace smith::detail
