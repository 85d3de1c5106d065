// From a diagonal matrix to its Smith form, two entries at a time.
#pragma once

#include <vector>

#include "logged/decomposition.hpp"

namespace smith::detail {

/// The logs of the operations, and pivots whose values are the invariant factors, ascending. The entries must be
/// positive.
Decomposition diagonal_to_chain(const std::vector<Integer>& diagonal, Context& context);

}  // namespace smith::detail
