// Generators and coordinates of the groups that sparse matrices present.
#pragma once

#include <span>
#include <vector>

#include "runtime/context.hpp"
#include "smith/cokernel.hpp"

namespace smith::detail {

/// Z^cols modulo the rows. The free rows of the coordinate map are a basis of the integer kernel of a.
SparseBasis logged_basis(const SparseMatrix& a, Summands wanted, Context& context);

/// For maps as compute_homology takes them. The generators are cycles, and the coordinate map gives a cycle's class.
/// It ends with the degree `last`, and those below `first` are left empty.
std::vector<SparseBasis> compute_homology_bases(std::span<const SparseMatrix> boundaries, Context& context,
                                                std::size_t first = 0, std::size_t last = SIZE_MAX);

}  // namespace smith::detail
