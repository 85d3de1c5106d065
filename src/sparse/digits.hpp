// Several vectors as the digits of one, since a call to GMP costs as much as the work on some hundred limbs.
#pragma once

#include "sparse/log.hpp"

namespace smith::detail {

/// The same as replay() for Product::column and a log of shears, but faster where the results are long and dense.
Vectors replay_in_digits(const Log& log, const Vectors& vectors, const Replay& task, Context& context);

}  // namespace smith::detail
