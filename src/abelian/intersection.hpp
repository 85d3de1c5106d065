#pragma once

#include "runtime/context.hpp"
#include "smith/storage.hpp"

namespace smith::detail {

/// The Hermite basis of the vectors in both row lattices. The rows must have one length.
AnyMatrix compute_intersection(MatrixView a, MatrixView b, Context& context);

}  // namespace smith::detail
