#pragma once

#include <cstddef>
#include <vector>

#include "smith/integer.hpp"

namespace smith::detail {

/// The largest prime below `bound`, or 0 if there is none. For bounds up to about 2^32.
std::size_t previous_prime(std::size_t bound);

/// The largest p with terms (p - 1)^2 + (p - 1) < 2^53 - 1, and at most the limit for doubles.
/// Modulo p, a sum of that many products of symmetric residues is exact with two bits to spare.
std::size_t exact_modulus_bound(std::size_t terms);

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
