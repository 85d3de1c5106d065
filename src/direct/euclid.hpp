// The textbook Smith form in 64-bit integers, for small matrices whose entries stay small.
#pragma once

#include <optional>

#include "runtime/context.hpp"
#include "smith/form.hpp"

namespace smith::detail {

/// Empty if an entry outgrows 62 bits.
std::optional<SmithForm> euclid_smith_form(const Matrix& a, Context& context);

}  // namespace smith::detail
