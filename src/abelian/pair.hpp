// Two subgroups of a sum of cyclic groups.
#pragma once

#include "abelian/elements.hpp"

namespace smith::detail {

struct PairOfSections {
    Section sum, intersection;
    /// The first subgroup modulo the intersection.
    Section quotient;
};

PairOfSections compare_subgroups(const Orders& orders, Vectors first, Vectors second, Generators generators,
                                 Context& context);

}  // namespace smith::detail
