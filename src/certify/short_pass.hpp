// One pass of conditioning on a matrix of shorts, with no fixed point and in a third of the memory.
#pragma once

#include "certify/determinant_bound.hpp"

namespace smith::detail {

/// For an operand that fits shorts, and kernels that have fast ones. It is tight unless A has singular values below
/// about 2^-30 of its rows. Empty if its first factor foresees that, from the lengths of the determinant and of its
/// plain bound.
std::optional<DeterminantBound> bound_after_short_pass(const Operand& a, double determinant_bits, double bound_bits,
                                                       Context& context);

}  // namespace smith::detail
