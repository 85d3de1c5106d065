// The questions whose answers are vectors, for any storage and ring. Each asks the planner, and takes that route.
// A matrix of the result is sparse if the argument was rightly so.
#pragma once

#include "arith/input.hpp"
#include "runtime/context.hpp"
#include "smith/solve.hpp"
#include "smith/transform.hpp"

namespace smith::detail {

/// Some multiplier must be wanted.
AnyTransform compute_transform_over(const Ring& ring, const Input& input, Multipliers wanted, Context& context);
/// In columns.
BasicKernel<AnyMatrix> compute_kernel_over(const Ring& ring, const Input& input, Context& context);
/// An LLL-reduced basis of that over Z, in rows.
Matrix compute_reduced_kernel(const Input& input, Context& context);
/// The Hermite or Howell form of the rows.
AnyMatrix compute_normal_form_over(const Ring& ring, const Input& input, Context& context);
/// With its entries in the ring. b has as many rows as the matrix.
IntegerSolution compute_solution_within(const Ring& ring, const Input& input, const Matrix& b, Context& context);

}  // namespace smith::detail
