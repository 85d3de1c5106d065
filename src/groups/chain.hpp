// Divisibility chains: the invariant factors above 1 of a finite abelian group, ascending.
#pragma once

#include <span>
#include <vector>

#include "runtime/context.hpp"
#include "smith/integer.hpp"

namespace smith::detail {

using Chain = std::vector<Integer>;

bool is_chain(std::span<const Integer> orders);

/// That of the direct sum of cyclic groups of these positive orders.
Chain divisibility_chain(std::vector<Integer> diagonal, Context& context);

/// That of the least group that contains both: the least common multiples, with the ends aligned. For groups of
/// coprime orders this is their direct sum. Ones at the start of either are ignored.
Chain join_chains(Chain a, Chain b);

}  // namespace smith::detail
