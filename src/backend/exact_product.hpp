// Products of doubles that hold integers.
#pragma once

#include "backend/blas.hpp"

namespace smith::detail {

/// As add_real_product, where every partial sum is exact. Nothing is rounded, so the tiles may follow the threads.
void add_exact_product(View<double> c, double sign, View<const double> a, View<const double> b, Transposed transposed,
                       Context& context);

}  // namespace smith::detail
