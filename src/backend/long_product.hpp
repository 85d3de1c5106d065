// Products of matrices modulo a number up to 2^64, by two to five products of doubles unless a kernel is faster.
#pragma once

#include "backend/long_modulus.hpp"
#include "backend/products.hpp"

namespace smith::detail {

/// C = (C - A B) mod m for reduced A, B and C, where B is `b` or its transpose.
void subtract_long_product(View<Long> c, View<const Long> a, View<const Long> b, Layout layout, const LongModulus& m,
                           Context& context);

}  // namespace smith::detail
