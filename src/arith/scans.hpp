// Passes over many long integers, on all threads.
#pragma once

#include <cstddef>
#include <span>

#include "runtime/context.hpp"
#include "smith/integer.hpp"

namespace smith::detail {

/// As in base/fmpz.hpp.
std::size_t max_bit_length(std::span<const Integer> values, Context& context);
Integer shared_content(Integer g, std::span<const Integer> values, Context& context);

}  // namespace smith::detail
