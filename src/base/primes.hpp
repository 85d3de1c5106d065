// Primes that fit a word, and the part of a factorisation that is cheap.
#pragma once

#include <cstddef>
#include <vector>

#include "smith/integer.hpp"

namespace smith::detail {

/// The largest prime below `bound`, or 0 if there is none. For bounds up to about 2^32.
std::size_t previous_prime(std::size_t bound);

/// The distinct primes of m, ascending. For m up to about 2^32.
std::vector<std::size_t> prime_divisors(std::size_t m);

struct PrimePower {
    Integer base;
    std::size_t exponent = 0;
};

/// Pairwise coprime powers whose product is m > 0. Each base is a prime, but for the last, which may be a rest
/// with no small factor.
std::vector<PrimePower> split_by_small_primes(Integer m);

}  // namespace smith::detail
