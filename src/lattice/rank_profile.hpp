#pragma once

#include "base/shape.hpp"
#include "runtime/context.hpp"

namespace smith::detail {

/// The rows that are independent of those above them, modulo a prime. It costs a few eliminations.
Indices first_independent_rows(const Matrix& a, std::size_t prime, Context& context);

}  // namespace smith::detail
