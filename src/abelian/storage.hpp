// Between lists of sparse vectors and matrices in the storage that suits their entries.
#pragma once

#include "smith/storage.hpp"
#include "sparse/vectors.hpp"

namespace smith::detail {

/// The matrix with these rows, dense unless most of it is zero.
AnyMatrix packed(Vectors rows, std::size_t length, Context& context);
Vectors unpacked_rows(MatrixView a, Context& context);
Vectors unpacked_columns(MatrixView a, Context& context);
AnyMatrix any_transposed(MatrixView a, Context& context);

/// a b, by the dense product unless the nonzeros meet seldom.
AnyMatrix any_product(MatrixView a, MatrixView b, Context& context);
/// As combinations(), by that product.
Vectors combined(const Vectors& weights, const Vectors& rows, std::size_t length, Context& context);

/// As transposed(), for vectors that are kept.
Vectors crosswise(const Vectors& vectors, std::size_t length, Context& context);
Vectors selected(const Vectors& vectors, const Indices& which);
/// The places of the vectors that are not zero.
Indices nonzero_vectors(const Vectors& vectors);
/// Entry j of each vector goes to places[j], or is dropped if that is no_index.
Vectors renumbered(Vectors vectors, const Indices& places);
/// The inverse of a list of places below `length`, with no_index elsewhere.
Indices positions_in(const Indices& places, std::size_t length);

}  // namespace smith::detail
