// The Smith form of a core with far more rows than columns, of which only a square is worked on at length.
#pragma once

#include "arith/divided.hpp"
#include "smith/form.hpp"

namespace smith::detail {

/// `most_rank` is a proved bound.
SmithForm tall_smith_form(const Divided& a, std::size_t most_rank, Context& context);

}  // namespace smith::detail
