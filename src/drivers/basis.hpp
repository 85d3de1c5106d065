#pragma once

#include "arith/input.hpp"
#include "smith/cokernel.hpp"

namespace smith::detail {

/// Of Z^cols modulo the rows, in the storage asked for.
AnyBasis compute_basis(const Input& a, Summands wanted, bool is_sparse, Context& context);

}  // namespace smith::detail
