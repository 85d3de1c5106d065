// The checks that maps form a chain complex, or a map of chain complexes. Each throws InputError.
#pragma once

#include <span>

#include "runtime/context.hpp"
#include "smith/matrix.hpp"

namespace smith::detail {

using Maps = std::span<const SparseMatrix>;

/// The number of cells of a degree, which is 0 past the top.
inline std::size_t cell_count(Maps boundaries, std::size_t degree) {
    return degree == 0 ? boundaries[0].rows() : degree <= boundaries.size() ? boundaries[degree - 1].cols() : 0;
}

void require_chain_complex(Maps boundaries, Context& context);
/// That the sum of the coefficients is a boundary map D_0 other than zero.
void require_augmentation(Maps boundaries);
/// For two chain complexes. With `is_reduced` the map must also keep a sum of 0.
void require_chain_map(Maps source, Maps target, Maps chain_map, bool is_reduced, Context& context);

}  // namespace smith::detail
