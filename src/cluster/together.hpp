// The start of a call on several ranks.
#pragma once

#include <functional>

#include "runtime/ranks/ranks.hpp"
#include "smith/options.hpp"

namespace smith::detail {

/// Calls body(shared options) on each rank, as Ranks::run does. The ranks of one machine split its processors and its
/// memory, unless the options name amounts, and all take the least limit on memory, so that they make the same plans.
/// A single rank gets the options as they are.
void run_together(Transport& transport, const Options& options, const std::function<void(const Options&)>& body);

}  // namespace smith::detail
