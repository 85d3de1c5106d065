// The Smith form of a tall core that stays in its array of words. Only a square of it is made integers.
#pragma once

#include <optional>

#include "base/grid.hpp"
#include "runtime/context.hpp"
#include "smith/form.hpp"

namespace smith::detail {

/// `most_rank` is a proved bound. Empty if the prime is unlucky, or the rank is below that bound and the kernel is
/// long.
std::optional<SmithForm> tall_smith_form(View<const std::int32_t> a, std::size_t most_rank, Context& context);

}  // namespace smith::detail
