#pragma once

#include <span>
#include <vector>

#include "runtime/context.hpp"
#include "smith/graph.hpp"

namespace smith::detail {

/// Checks the graphs too.
std::vector<AbelianGroup> compute_sandpile_groups(std::span<const SandpileGraph> graphs, Context& context);

}  // namespace smith::detail
