// An order of elimination with little fill. Only time and memory depend on it.
#pragma once

#include "coreless/compressed.hpp"

namespace smith::detail {

struct GroupedOrder {
    Indices order;
    /// Where each group ends. Its unknowns have the same neighbours once their turn has come.
    Indices ends;
};

/// For the graph in which the columns of each row of `cliques` are neighbours.
GroupedOrder minimum_degree_order(const Compressed& cliques, Context& context);

}  // namespace smith::detail
