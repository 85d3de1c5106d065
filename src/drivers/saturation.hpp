#pragma once

#include "arith/input.hpp"
#include "smith/saturation.hpp"

namespace smith::detail {

BasicSaturation<AnyMatrix> compute_saturation(const Input& a, Context& context);

}  // namespace smith::detail
