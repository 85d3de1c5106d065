// The rank without one solution for each unit that it lacks.
#pragma once

#include "groups/outcome.hpp"
#include "lifting/solver.hpp"

namespace smith::detail {

/// Whether A22 = A21 A11^-1 A12, from the solver and the massager of the block A11. The last `generators` columns of
/// the massager are paired exactly, and the order of the others adds to the length of a modular check.
bool is_spanned_by_pairing(const Divided& a, const RankBlock& block, Solver& solver, const Outcome& of_block,
                           std::size_t generators, Context& context);

}  // namespace smith::detail
