// The integral homology of a chain complex.
#pragma once

#include <span>
#include <vector>

#include "smith/form.hpp"
#include "smith/matrix.hpp"
#include "smith/options.hpp"

namespace smith {

/// H_0, ..., H_n from the boundary maps D_1, ..., D_n, where H_k = ker D_k / im D_(k+1).
///
/// D_k has a row for each (k-1)-cell and a column for each k-cell. Throws InputError if there is no map,
/// if the shapes do not chain, or if some D_k D_(k+1) is not zero.
SMITH_API std::vector<AbelianGroup> homology(std::span<const SparseMatrix> boundaries, const Options& options = {});

}  // namespace smith
