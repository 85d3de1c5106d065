// The Smith form over any ring.
#pragma once

#include "drivers/invariants.hpp"
#include "smith/ring.hpp"

namespace smith::detail {

SmithForm compute_form_over(const Ring& ring, const Input& a, Context& context);

}  // namespace smith::detail
