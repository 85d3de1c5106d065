// Short bases of lattices, and short vectors in their cosets. Every step is unimodular, so only sizes depend on how
// well it goes.
#pragma once

#include "runtime/context.hpp"
#include "smith/matrix.hpp"

namespace smith::detail {

/// a / b to the nearest integer, with halves towards 0, for b > 0.
Integer nearest_quotient(const Integer& a, const Integer& b);
Integer inner_product(std::span<const Integer> x, std::span<const Integer> y);

/// The unimodular matrix that takes independent rows to an LLL-reduced basis.
Matrix lll_multiplier(const Matrix& rows);
/// C with C basis near the rows, by Babai's rounding.
Matrix nearby_combinations(const Matrix& rows, const Matrix& basis, Context& context);

/// Subtracts from each row a nearby vector of the lattice of a short basis, if that shortens it.
void reduce_modulo(Matrix& rows, const Matrix& basis, Context& context);

/// Replaces the last `count` of these independent rows by a short basis of their lattice, and reduces the others modulo
/// that. If they are all, the basis is LLL-reduced.
void reduce_last_rows(Matrix& rows, std::size_t count, Context& context);

}  // namespace smith::detail
