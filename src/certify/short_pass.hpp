// One pass of conditioning on a matrix of shorts, with no fixed point and in a third of the memory.
#pragma once

#include "certify/determinant_bound.hpp"

namespace smith::detail {

/// For an operand that fits shorts, and kernels that have fast ones. It is tight unless A has singular values below
/// about 2^-30 of its rows.
DeterminantBound bound_after_short_pass(const Operand& a, Context& context);

}  // namespace smith::detail
