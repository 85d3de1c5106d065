// Modulo a power of a prime, an entry with the fewest factors of it in its row and its column is a pivot. So a matrix
// that hardly fills in is eliminated to the end, however many of its pivots are no units.
#pragma once

#include "coreless/compressed.hpp"

namespace smith::detail {

struct LocalRest {
    /// The powers of the prime in the pivots, but for those that are 1.
    std::vector<Integer> orders;
    /// With every column that has no pivot.
    Compressed rest;
};

/// Takes the cheap pivots modulo m, which is a power of the prime and at most double_modulus_limit.
LocalRest eliminate_locally(const Compressed& a, std::size_t prime, std::size_t m, Context& context);

}  // namespace smith::detail
