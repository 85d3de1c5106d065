// Operations on integer matrices that go entry by entry.
#pragma once

#include <span>

#include "base/shape.hpp"
#include "runtime/context.hpp"
#include "smith/matrix.hpp"
#include "smith/solve.hpp"

namespace smith::detail {

/// Divides column j by divisors[j], which must leave no remainder.
void divide_columns(Matrix& a, std::span<const Integer> divisors, Context& context);
void divide_entries(Matrix& a, const Integer& divisor, Context& context);

/// a b, faster when many columns of b are nearly zero.
Matrix multiply_by_sparse(const Matrix& a, const Matrix& b, Context& context);
/// a b, faster when many rows of a are nearly zero.
Matrix multiply_sparse_by(Matrix a, Matrix b, Context& context);

Matrix times(Matrix a, const Integer& factor);
/// numerator / denominator, over the least positive denominator.
RationalMatrix in_lowest_terms(Matrix numerator, const Integer& denominator, Context& context);

}  // namespace smith::detail
