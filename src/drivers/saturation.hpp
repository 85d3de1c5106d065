#pragma once

#include "runtime/context.hpp"
#include "smith/saturation.hpp"

namespace smith::detail {

Saturation compute_saturation(const Matrix& a, Context& context);

}  // namespace smith::detail
