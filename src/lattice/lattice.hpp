// The questions whose answers are bases of lattices. docs/multipliers.md has the methods.
#pragma once

#include "base/shape.hpp"
#include "runtime/context.hpp"
#include "smith/cokernel.hpp"
#include "smith/hermite.hpp"
#include "smith/solve.hpp"
#include "smith/transform.hpp"

namespace smith::detail {

Transform compute_transform(const Matrix& a, Multipliers wanted, Context& context);

/// The row form, from any full-rank block with ascending indices. U is left empty unless asked for.
HermiteTransform compute_hermite(const Matrix& a, RankBlock block, bool with_transform, Context& context);

/// With the rows as relations.
CokernelBasis compute_cokernel_basis(const Matrix& a, Context& context);

/// The same without generators, and with nothing reduced.
struct Coordinates {
    std::vector<Integer> orders;
    /// One for each order, and then those of the free summands.
    Matrix columns;
};
Coordinates compute_coordinates(const Matrix& a, const RankBlock& block, Context& context);

/// Who reads a kernel or a solution. A user's is reduced as far as the planner finds cheap.
enum class Reader { user, library };

/// From such a block too. a and b must have the same number of rows.
IntegerSolution compute_integer_solution(const Matrix& a, const RankBlock& block, const Matrix& b, Reader reader,
                                         Context& context);
Matrix compute_integer_kernel(const Matrix& a, Reader reader, Context& context);

}  // namespace smith::detail
