// The driver for square matrices: picks the route and returns only what is proved.
#pragma once

#include "core/context.hpp"
#include "smith/massager.hpp"

namespace smith::detail {

/// Throws InputError unless a is square and nonsingular.
Massager compute_massager(const Matrix& a, Context& context);

}  // namespace smith::detail
