// Hermite bases of lattices, with no zero rows.
#pragma once

#include "abelian/elements.hpp"

namespace smith::detail {

/// Of the rows.
Vectors hermite_basis_of(MatrixView a, Context& context);

/// Whether that much room for a dense copy is well spent: the other way, an integer kernel, has long entries.
bool suits_echelon(MatrixView congruences);
/// Of the vectors whose product with row i is a multiple of moduli[i], by the echelon form of dense rows.
Vectors congruence_basis(AnyMatrix congruences, const Orders& moduli, Context& context);

/// Of the vectors in both row lattices. The rows must have one length.
AnyMatrix compute_intersection(MatrixView a, MatrixView b, Context& context);

}  // namespace smith::detail
