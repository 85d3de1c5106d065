#pragma once

#include "modular/operand.hpp"

namespace smith::detail {

/// An integer that |det A| does not exceed, for a square matrix. It is within a small fraction of a bit unless
/// the scaled A has singular values below about n 2^-26, and never much above Hadamard's bound.
Integer determinant_bound(const Operand& a, Context& context);

}  // namespace smith::detail
