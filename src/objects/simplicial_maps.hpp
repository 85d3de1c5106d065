// Chains and maps that are given by vertices, as matrices on the faces.
#pragma once

#include "runtime/context.hpp"
#include "smith/simplicial.hpp"

namespace smith::detail {

/// SimplicialFaces::row
SparseMatrix row_of_chain(const SimplicialFaces& faces, const SimplicialChain& chain, std::size_t degree);

/// simplicial_chain_map
std::vector<SparseMatrix> chain_map_of_vertices(const SimplicialFaces& source, const SimplicialFaces& target,
                                                std::span<const std::uint32_t> images, Context& context);

}  // namespace smith::detail
