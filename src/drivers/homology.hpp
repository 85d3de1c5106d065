#pragma once

#include <span>
#include <vector>

#include "runtime/context.hpp"
#include "smith/form.hpp"

namespace smith::detail {

/// H_0, ..., H_n of at least one boundary map. The shapes must chain, and the maps must compose to zero.
std::vector<AbelianGroup> compute_homology(std::span<const SparseMatrix> boundaries, Context& context);

}  // namespace smith::detail
