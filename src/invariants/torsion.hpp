// The Smith form of a singular or rectangular matrix.
#pragma once

#include "invariants/rank.hpp"

namespace smith::detail {

/// The invariant factors above 1. The block must have a solver.
Chain torsion_from_block(ProvedRank proved, Context& context);

}  // namespace smith::detail
