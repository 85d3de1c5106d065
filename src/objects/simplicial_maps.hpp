// Chains and maps that are given by vertices, as matrices on the faces.
#pragma once

#include <optional>

#include "runtime/context.hpp"
#include "smith/simplicial.hpp"

namespace smith::detail {

using Vertices = std::span<const std::uint32_t>;

/// Faces of one dimension in lexicographic order, and what messages call their vertices.
struct ListedFaces {
    Vertices cells;
    std::span<const std::string> names;
};

/// Sorts the vertices, and returns the sign of that permutation.
int orient(OrientedSimplex& simplex);

/// Among cells of its own size in lexicographic order.
std::optional<std::size_t> find_cell(Vertices cells, Vertices sorted);

/// SimplicialFaces::row
SparseMatrix row_of_chain(const ListedFaces& faces, const SimplicialChain& chain, std::size_t degree);

/// Throws InputError unless each of so many vertices has one.
void require_images(std::size_t vertices, std::span<const std::string> names, Vertices images);

/// One matrix of simplicial_chain_map.
SparseMatrix map_of_faces(const ListedFaces& source, const ListedFaces& target, std::size_t degree, Vertices images,
                          Context& context);

}  // namespace smith::detail
