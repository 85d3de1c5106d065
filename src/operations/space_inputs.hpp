// Complexes, as the matrices of a request spell them.
#pragma once

#include "operations/spaces.hpp"

namespace smith::detail {

/// From all the inputs that are left: one space, or two and a map.
GivenSpaces spaces_in(Request& request, bool has_map, bool are_facets);

}  // namespace smith::detail
