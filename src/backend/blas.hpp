// Products of doubles: the one caller of CBLAS.
#pragma once

#include "base/grid.hpp"
#include "runtime/context.hpp"

namespace smith::detail {

enum class Transposed { neither, left, right };

/// The inner dimension of a product whose first operand is a.
inline std::size_t depth_of(View<const double> a, Transposed transposed) {
    return transposed == Transposed::left ? a.rows() : a.cols();
}

/// C += sign A B, with the named operand transposed first.
///
/// The tiles that the threads share depend on the shapes alone, so rounding does not depend on the threads.
/// The library's own code replaces a BLAS that is unsafe to call, or that fails an exact check at first use.
void add_real_product(View<double> c, double sign, View<const double> a, View<const double> b, Transposed transposed,
                      Context& context);

using TileProduct = void (*)(View<double> c, double sign, View<const double> a, View<const double> b, Transposed);
/// Whether `product` is exact on integer matrices of about this size, in each of the three layouts.
bool passes_self_check(TileProduct product, std::size_t size);

}  // namespace smith::detail
