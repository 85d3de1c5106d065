// The planner's forks for questions modulo m, and for lists of matrices.
#pragma once

#include <cstddef>

#include "runtime/context.hpp"
#include "smith/matrix.hpp"

namespace smith::detail {

/// Whether sparse elimination goes before the dense one modulo m, for a matrix with that many nonzeros.
bool suits_sparse_elimination_modulo(std::size_t rows, std::size_t cols, std::size_t nonzeros, const Integer& m,
                                     const Context& context);
bool suits_sparse_elimination_modulo(const Matrix& a, const Integer& m, const Context& context);
bool suits_sparse_elimination_modulo(const SparseMatrix& a, const Integer& m, const Context& context);

/// Whether the Howell form of such a matrix should clear the columns of that many leading units sparsely.
bool suits_clearing_modulo(std::size_t rows, std::size_t cols, std::size_t nonzeros, std::size_t leaders,
                           const Integer& m, const Context& context);

/// A generous estimate for an invariant of a matrix whose entries have up to that many bits.
double invariant_nanoseconds(std::size_t rows, std::size_t cols, std::size_t bits);
/// Whether a matrix of a list is left to one thread, where it cannot be polled.
bool suits_one_thread(double nanoseconds);

}  // namespace smith::detail
