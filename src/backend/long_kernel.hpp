// Products modulo a number up to 2^64, where the kernels multiply long words themselves.
#pragma once

#include "backend/long_modulus.hpp"
#include "backend/products.hpp"

namespace smith::detail {

/// As subtract_long_product(), for a table that has multiply_longs and operands that are not empty.
void subtract_by_long_kernel(View<Long> c, View<const Long> a, View<const Long> b, Layout layout, const LongModulus& m,
                             Context& context);

}  // namespace smith::detail
