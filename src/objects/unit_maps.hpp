// Coreductions for a complex that is given by its boundary maps.
#pragma once

#include "drivers/homology.hpp"

namespace smith::detail {

/// As compute_homology(). Coreductions come first if the complex is large, and its entries are all 1 or -1.
std::vector<AbelianGroup> homology_after_coreductions(std::span<const SparseMatrix> maps, Context& context);

}  // namespace smith::detail
