#pragma once

#include "core/context.hpp"
#include "smith/matrix.hpp"

namespace smith::detail {

/// a b, on all threads and interruptible. A few long rows or columns do not slow the short ones.
Matrix multiply(const Matrix& a, const Matrix& b, Context& context);

}  // namespace smith::detail
