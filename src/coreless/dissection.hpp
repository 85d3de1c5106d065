// An order of elimination for meshes, which have short separators. Only time and memory depend on it.
#pragma once

#include "coreless/minimum_degree.hpp"

namespace smith::detail {

/// For the same graph as minimum_degree_order().
GroupedOrder dissection_order(const Compressed& cliques, Context& context);

}  // namespace smith::detail
