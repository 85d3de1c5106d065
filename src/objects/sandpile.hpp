#pragma once

#include <span>
#include <vector>

#include "runtime/context.hpp"
#include "smith/graph.hpp"

namespace smith::detail {

// Both check the graphs too.

std::vector<AbelianGroup> compute_sandpile_groups(std::span<const SandpileGraph> graphs, const Ring& ring,
                                                  Context& context);
SandpileBasis compute_sandpile_basis(const SandpileGraph& graph, const Ring& ring, Context& context);

}  // namespace smith::detail
