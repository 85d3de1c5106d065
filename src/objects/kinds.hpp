// Cohomology, reduced groups and coefficients in Z/M, all from integral homology.
#pragma once

#include <vector>

#include "objects/cells.hpp"
#include "objects/composition.hpp"
#include "smith/homology.hpp"

namespace smith::detail {

/// Throws InputError on a modulus that is negative or 1.
void require_kind(const HomologyKind& kind);

/// From the integral H_0, ..., H_n of a complex that has no cells above n, or no homology there.
std::vector<AbelianGroup> groups_of_kind(std::vector<AbelianGroup> integral, const HomologyKind& kind,
                                         Context& context);

/// One for each wanted degree. The maps must have been checked.
std::vector<HomologyBasis> bases_of_kind(Maps boundaries, const HomologyKind& kind, Window wanted, Context& context);

/// Row by row.
SparseMatrix differentials_of(const SparseMatrix& chains, const HomologyBasis& basis, Context& context);

/// HomologyBasis::coordinates
SparseMatrix classes_of_cycles(const HomologyBasis& basis, const SparseMatrix& chains, Context& context);

/// One of InducedMaps::matrices, from the chain map in its degree.
SparseMatrix induced_matrix(const HomologyBasis& source, const HomologyBasis& target, const SparseMatrix& map,
                            bool is_cohomology, Context& context);

}  // namespace smith::detail
