#pragma once

#include <optional>

#include "core/context.hpp"
#include "smith/matrix.hpp"

namespace smith::detail {

struct ScaledInverse {
    Matrix numerators;
    /// The least positive one.
    Integer denominator;
};

/// The inverse of a small matrix with long entries, on all threads. Empty if it is singular.
std::optional<ScaledInverse> scaled_inverse(Matrix a, Context& context);

}  // namespace smith::detail
