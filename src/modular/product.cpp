#include "modular/product.hpp"

namespace smith::detail {

Matrix multiply(const Matrix& a, const Matrix& b, Context& /*context*/) { return a * b; }

}  // namespace smith::detail
