#include "base/primes.hpp"

#include <algorithm>
#include <cstdint>

#include "base/fmpz.hpp"
// After base/fmpz.hpp, which includes GMP first.
#include <flint/ulong_extras.h>

namespace smith::detail {
namespace {

/// For m >= 2. Trial division: FLINT's test first builds tables, which costs a small call more than its work.
std::size_t least_prime_divisor(std::size_t m) {
    const auto value = static_cast<std::uint32_t>(m);
    if (value % 2 == 0) return 2;
    for (std::uint32_t d = 3; std::uint64_t{d} * d <= value; d += 2) {
        if (value % d == 0) return d;
    }
    return m;
}

}  // namespace

std::size_t previous_prime(std::size_t bound) {
    while (bound > 2) {
        --bound;
        if (least_prime_divisor(bound) == bound) return bound;
    }
    return 0;
}

std::vector<std::size_t> prime_divisors(std::size_t m) {
    std::vector<std::size_t> primes;
    while (m > 1) {
        primes.push_back(least_prime_divisor(m));
        while (m % primes.back() == 0) m /= primes.back();
    }
    return primes;
}

std::vector<PrimePower> split_by_small_primes(Integer m) {
    constexpr std::size_t trial_limit = 1 << 12;
    std::vector<PrimePower> powers;
    for (std::size_t d = 2; d < trial_limit && m >= d * d; d += d == 2 ? 1 : 2) {
        if (fmpz_fdiv_ui(raw(m), d) != 0) continue;
        const Integer prime = d;
        powers.push_back({prime, static_cast<std::size_t>(fmpz_remove(raw(m), raw(m), raw(prime)))});
    }
    std::size_t exponent = 1;
    for (Integer root; m > trial_limit * trial_limit;) {
        const int degree = fmpz_is_perfect_power(raw(root), raw(m));
        if (degree == 0) break;
        exponent *= static_cast<std::size_t>(degree);
        m = root;
    }
    if (is_small(m) && m > trial_limit * trial_limit) {
        n_factor_t factors;
        n_factor_init(&factors);
        n_factor(&factors, fmpz_get_ui(raw(m)), 0);
        for (int i = 0; i < factors.num; ++i)
            powers.push_back({factors.p[i], exponent * static_cast<std::size_t>(factors.exp[i])});
    } else if (m != 1) {
        powers.push_back({std::move(m), exponent});
    }
    return powers;
}

}  // namespace smith::detail
