// The Smith form of a diagonal matrix.
#pragma once

#include <vector>

#include "core/context.hpp"
#include "smith/integer.hpp"

namespace smith::detail {

/// The invariant factors above 1, ascending, of the diagonal matrix of these positive numbers.
std::vector<Integer> divisibility_chain(std::vector<Integer> diagonal, Context& context);

}  // namespace smith::detail
