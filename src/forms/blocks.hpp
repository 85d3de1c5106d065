// Cutting, joining and multiplying the blocks that multipliers are made of.
#pragma once

#include <string_view>

#include "core/context.hpp"
#include "core/shape.hpp"
#include "smith/matrix.hpp"
#include "smith/solve.hpp"

namespace smith::detail {

/// The indices below n that are not listed, ascending.
Indices other_indices(const Indices& listed, std::size_t n);

Matrix select_rows(const Matrix& a, const Indices& rows);
Matrix select_columns(const Matrix& a, const Indices& cols);
/// Row i of the block becomes row rows[i] of the target.
void set_rows(Matrix& target, const Indices& rows, Matrix block);
void set_columns(Matrix& target, const Indices& cols, Matrix block);
/// The transpose, without copying long entries.
Matrix transpose(Matrix a);

/// Divides column j by divisors[j], which must leave no remainder.
void divide_columns(Matrix& a, std::span<const Integer> divisors, Context& context);
void divide_entries(Matrix& a, const Integer& divisor, Context& context);

/// a b, faster when many columns of b are nearly zero.
Matrix multiply_by_sparse(const Matrix& a, const Matrix& b, Context& context);
/// a b, faster when many rows of a are nearly zero.
Matrix multiply_sparse_by(Matrix a, Matrix b, Context& context);

/// The memory of one entry of this length, in bytes.
double entry_bytes(double bits);

/// a^-1 b for a nonsingular a. Throws ResourceError, naming `what`, before it starts on one that cannot fit.
RationalMatrix solve_within_memory(const Matrix& a, const Matrix& b, std::string_view what, Context& context);

}  // namespace smith::detail
