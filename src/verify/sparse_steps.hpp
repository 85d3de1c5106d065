// The operations of steps.hpp and the facts of exact.hpp for sparse matrices, under the same names.
#pragma once

#include <optional>

#include "verify/sparse_lines.hpp"

namespace smith::detail::exact {

// sparse_steps.cpp

SparseMatrix columns_between(const SparseMatrix& a, std::size_t begin, std::size_t end, Steps& steps);
SparseMatrix transpose_of(const SparseMatrix& a, Steps& steps);
SparseMatrix with_nonzeros_changed(const SparseMatrix& a, const EntryChange& change, Steps& steps);
/// Throws ResourceError if it does not fit.
Matrix dense_copy_of(const SparseMatrix& a, Steps& steps);
bool are_equal(const SparseMatrix& a, const SparseMatrix& b, Steps& steps);
bool starts_identity(const SparseMatrix& a, Steps& steps);

/// For each column of `kernel`, a loses the column of a row in which that is the only entry, and 1 or -1. The columns
/// of `more` follow. Empty if there are no such rows.
std::optional<SparseMatrix> with_columns_exchanged(const SparseMatrix& a, const SparseMatrix& kernel,
                                                   const SparseMatrix& more, Steps& steps);

SparseMatrix times(const SparseMatrix& a, const SparseMatrix& b, Steps& steps);
Matrix times(const SparseMatrix& a, const Matrix& b, Steps& steps);

// sparse_rounds.cpp: each keeps the index in Z^cols of the lattice that the rows span.

/// A diagonal block has few pivots and causes little fill. A triangular one has as many as can be found.
enum class PivotBlock { diagonal, triangular };

/// What is left of a after elimination on such a block, with 1 and -1 on its diagonal.
SparseMatrix without_unit_block(const SparseMatrix& a, PivotBlock block, Steps& steps);

/// a after a step of Euclid's on pairs of rows, which shortens the shortest column that has two entries or more.
/// Empty if no column is short enough for that to be cheap.
std::optional<SparseMatrix> with_shorter_columns(const SparseMatrix& a, Steps& steps);

// sparse_index.cpp

bool is_primitive(const SparseMatrix& a, Steps& steps);
bool determinant_is(const SparseMatrix& a, const Integer& divisor, Steps& steps);

}  // namespace smith::detail::exact
