// Matrices in either storage: their entries, and changing it within the memory allowed.
#pragma once

#include <span>

#include "smith/storage.hpp"

namespace smith::detail {

class Context;

/// Both throw InputError if (i, j) is outside the matrix.
void require_place(MatrixView a, std::size_t i, std::size_t j);
const Integer& entry_at(MatrixView a, std::size_t i, std::size_t j);

/// What the matrix takes, for the ledger. The long entries of a large one are estimated from a sample.
double stored_bytes(MatrixView a);

/// The matrix itself if it is dense, and otherwise a dense copy that lives in `room`.
const Matrix& as_dense(MatrixView a, Matrix& room, const Options& options);
Matrix dense_copy(const SparseMatrix& sparse, const Context& context);
SparseMatrix sparse_copy(MatrixView a, const Context& context);
SparseMatrix sparse_copy(MatrixView a, const Options& options);

/// In the one storage or the other.
AnyMatrix stored(AnyMatrix a, bool is_sparse, const Context& context);

AnyMatrix transposed_copy(MatrixView a);
/// A dense matrix hands over its entries.
AnyMatrix transposed_in_place(AnyMatrix a);

/// A call may copy its input before it first polls. Under a cap on the address space, this refuses one that could not.
void require_room_for_copies(std::span<const MatrixView> inputs);
void require_room_for_copies(MatrixView a);

}  // namespace smith::detail
