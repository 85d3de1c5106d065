// The Smith form of a matrix over Z/s, as a basis of the group that its rows generate.
#pragma once

#include <cstddef>
#include <vector>

#include "groups/generator.hpp"
#include "runtime/context.hpp"
#include "runtime/ranks/division.hpp"

namespace smith::detail {

/// A basis of the subgroup of (Q/Z)^n that rows / s generate. Each order is above 1 and divides the one before.
/// The ranks of the division call it together, and share its longest steps.
Basis modular_smith(Matrix rows, const Integer& s, bool with_combinations, Context& context,
                    const Division& ranks = Division());

/// The orders alone.
std::vector<Integer> modular_smith_orders(Matrix rows, const Integer& s, Context& context,
                                          const Division& ranks = Division());

}  // namespace smith::detail
