// The calls behind transform.hpp and hermite.hpp, for a caller that holds a context.
#pragma once

#include "core/context.hpp"
#include "forms/dense.hpp"
#include "smith/hermite.hpp"
#include "smith/transform.hpp"

namespace smith::detail {

Transform compute_transform(const Matrix& a, Multipliers wanted, Context& context);

/// The row form, from any full-rank block with ascending indices. U is left empty unless asked for.
HermiteTransform compute_hermite(const Matrix& a, FullRankBlock block, bool with_transform, Context& context);

}  // namespace smith::detail
