// Bases of subgroups of A^-1 Z^n / Z^n, put together prime by prime.
#pragma once

#include <cstddef>
#include <vector>

#include "groups/generator.hpp"
#include "runtime/context.hpp"
#include "smith/massager.hpp"

namespace smith::detail {

/// The part of the group that is coprime to `excluded`.
Basis coprime_subgroup(Basis basis, const Integer& excluded);

/// The sum of groups of pairwise coprime orders.
Basis coprime_sum(std::vector<Basis> parts, Context& context);

/// The orders from the smallest up.
std::vector<Integer> ascending_orders(const Basis& basis);

/// The tuple (S, M, U, T) of generators in Z^n.
Massager assemble_massager(Basis basis, std::size_t n, Context& context);

}  // namespace smith::detail
