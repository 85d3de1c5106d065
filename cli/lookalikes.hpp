// Lists of facets and of edges are also tables of integers, and as matrices they give answers that mean nothing.
#pragma once

#include "smith/matrix.hpp"

namespace smith::cli {

/// Whether the rows might be the facets of a complex, which few boundary maps allow.
bool looks_like_facets(const AnyMatrix& a);
/// Whether they might be the edges of a connected graph.
bool looks_like_edges(const AnyMatrix& a);

}  // namespace smith::cli
