// FLINT's own driver cannot be stopped, and its sieve writes files. So this runs its elliptic curves one at a time.
#include "groups/factor.hpp"

#include <algorithm>

#include "base/fmpz.hpp"
#include "base/primes.hpp"
#include "smith/error.hpp"
// After base/fmpz.hpp, which includes GMP first.
#include <flint/fmpz_factor.h>
#include <flint/ulong_extras.h>

namespace smith::detail {
namespace {

class Curves {
public:
#if __FLINT_RELEASE >= 30200
    Curves() { flint_rand_init(state_); }
    ~Curves() { flint_rand_clear(state_); }
#else
    Curves() { flint_randinit(state_); }
    ~Curves() { flint_randclear(state_); }
#endif
    Curves(const Curves&) = delete;
    Curves& operator=(const Curves&) = delete;

    /// Of a composite n that is no power. A curve splits n if its order is smooth at some primes and not at all, so
    /// each has a chance at some bound. The bounds grow, and each round starts again from the least.
    Integer proper_divisor(const Integer& n, Context& context) {
        constexpr ulong least_bound = 30;
        constexpr ulong largest_bound = 1'000'000;
        constexpr ulong second_stage = 100;
        for (ulong most = least_bound;; most = std::min(most + 50 + most / 200, largest_bound)) {
            for (ulong divisor = std::bit_floor(most / least_bound); divisor != 0; divisor /= 2) {
                context.poll();
                const ulong bound = most / divisor;
                Integer found;
                if (fmpz_factor_ecm(raw(found), 1, bound, second_stage * bound, state_, raw(n)) == 0) continue;
                if (found = gcd(found, n); found != 1 && found != n) return found;
            }
        }
    }

private:
    flint_rand_t state_;
};

}  // namespace

std::vector<Integer> distinct_primes(const Integer& n, Context& context) {
    if (n < 1) throw InputError("the order of a cyclic summand must be positive");
    std::vector<Integer> primes, open;
    for (PrimePower& part : split_by_small_primes(n)) open.push_back(std::move(part.base));
    Curves curves;
    while (!open.empty()) {
        context.poll();
        Integer x = std::move(open.back());
        open.pop_back();
        if (Integer root; is_small(x)) {
            n_factor_t factors;
            n_factor_init(&factors);
            n_factor(&factors, static_cast<ulong>(*raw(x)), 1);
            primes.insert(primes.end(), factors.p, factors.p + factors.num);
        } else if (fmpz_is_perfect_power(raw(root), raw(x)) != 0) {
            open.push_back(abs(root));
        } else if (fmpz_is_probabprime(raw(x)) != 0 && fmpz_is_prime(raw(x)) == 1) {
            primes.push_back(std::move(x));
        } else {
            const Integer divisor = curves.proper_divisor(x, context);
            if (Integer rest = coprime_part(std::move(x), divisor); rest != 1) open.push_back(std::move(rest));
            open.push_back(divisor);
        }
    }
    std::ranges::sort(primes);
    return primes;
}

}  // namespace smith::detail
