// Shortening the multipliers of a small matrix. Every step is unimodular, so only sizes depend on how well it goes.
#pragma once

#include "runtime/context.hpp"
#include "smith/transform.hpp"

namespace smith::detail {

/// Whether a is small enough, in shape and entries, for reduction to take a fraction of a second.
bool is_worth_reducing(const Matrix& a, const Context& context);

/// Reduces the rows from `first` on, and the earlier ones modulo them. Applies the inverse transpose to `dual`.
void reduce_dual_rows(Matrix& rows, Matrix& dual, std::size_t first, Context& context);

/// Changes all four multipliers of t so that the wanted ones become short.
void reduce_multipliers(Transform& t, Multipliers wanted, Context& context);

}  // namespace smith::detail
