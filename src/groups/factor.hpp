#pragma once

#include <vector>

#include "runtime/context.hpp"
#include "smith/integer.hpp"

namespace smith::detail {

/// Those that divide n, ascending and proved. Throws InputError unless n is positive. The time grows with the second
/// largest of them, and with the proof for the largest.
std::vector<Integer> distinct_primes(const Integer& n, Context& context);

}  // namespace smith::detail
