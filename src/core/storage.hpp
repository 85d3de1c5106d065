// For the bindings, whose matrices are in either storage: their entries, and changing it within the memory allowed.
#pragma once

#include <span>

#include "smith/matrix.hpp"
#include "smith/options.hpp"

namespace smith::detail {

/// Both throw InputError if (i, j) is outside the matrix.
void require_place(const AnyMatrix& a, std::size_t i, std::size_t j);
const Integer& entry_at(const AnyMatrix& a, std::size_t i, std::size_t j);

/// The matrix itself if it is dense, and otherwise a dense copy that lives in `room`.
const Matrix& as_dense(const AnyMatrix& a, Matrix& room, const Options& options);
SparseMatrix sparse_copy(const AnyMatrix& a, const Options& options);

/// A call may copy its input before it first polls. Under a cap on the address space, this refuses one that could not.
void require_room_for_copies(std::span<const AnyMatrix* const> inputs);
void require_room_for_copies(const AnyMatrix& a);

}  // namespace smith::detail
