// A chain is kept as its ratios: q_c multiplies the c largest factors. So q_c has one p for each power of
// a prime p that divides exactly c factors, and a direct sum adds the counts of each power. To merge two chains,
// pair off their ratios by gcds, highest counts first: that matches equal powers without knowing the primes.
#include "groups/chain.hpp"

#include "base/assert.hpp"
#include "base/fmpz.hpp"
// After base/fmpz.hpp, which includes GMP first.
#include <flint/ulong_extras.h>

#include <algorithm>
#include <span>
#include <unordered_map>

namespace smith::detail {
namespace {

struct Ratio {
    std::size_t count;
    Integer value;
};
/// By falling count.
using Ratios = std::vector<Ratio>;

/// Multiplies together the pieces that have the same count.
Ratios collect_ratios(Ratios pieces) {
    std::sort(pieces.begin(), pieces.end(), [](const Ratio& a, const Ratio& b) { return a.count > b.count; });
    Ratios ratios;
    std::vector<Integer> factors;
    for (std::size_t k = 0; k < pieces.size(); ++k) {
        if (pieces[k].value != 1) factors.push_back(std::move(pieces[k].value));
        if (factors.empty() || (k + 1 < pieces.size() && pieces[k + 1].count == pieces[k].count)) continue;
        ratios.push_back({pieces[k].count, product(factors)});
        factors.clear();
    }
    return ratios;
}

Ratios merge_ratios(Ratios a, Ratios b, Context& context) {
    Ratios pieces;
    for (Ratio& x : a) {
        for (Ratio& y : b) {
            if (x.value == 1) break;
            context.poll();
            Integer common = gcd(x.value, y.value);
            if (common == 1) continue;
            x.value = exact_quotient(x.value, common);
            y.value = exact_quotient(y.value, common);
            pieces.push_back({x.count + y.count, std::move(common)});
        }
    }
    std::move(a.begin(), a.end(), std::back_inserter(pieces));
    std::move(b.begin(), b.end(), std::back_inserter(pieces));
    return collect_ratios(std::move(pieces));
}

/// Each run is a value and how often it occurs.
Ratios ratios_by_merging(std::span<const Ratio> runs, Context& context) {
    if (runs.size() <= 1) return {runs.begin(), runs.end()};
    const std::size_t half = runs.size() / 2;
    return merge_ratios(ratios_by_merging(runs.first(half), context), ratios_by_merging(runs.subspan(half), context),
                        context);
}

/// For short values, which share so many primes that their chains have many ratios.
Ratios ratios_by_factoring(std::span<const Ratio> runs, Context& context) {
    std::unordered_map<ulong, std::size_t> piece_of_power;
    Ratios pieces;
    for (const Ratio& run : runs) {
        context.poll();
        n_factor_t factors;
        n_factor_init(&factors);
        n_factor(&factors, static_cast<ulong>(*raw(run.value)), 1);
        for (int k = 0; k < factors.num; ++k) {
            ulong prime_power = 1;
            for (int exponent = 0; exponent < factors.exp[k]; ++exponent) {
                const auto [place, is_new] = piece_of_power.try_emplace(prime_power *= factors.p[k], pieces.size());
                if (is_new) pieces.push_back({0, factors.p[k]});
                pieces[place->second].count += run.count;
            }
        }
    }
    return collect_ratios(std::move(pieces));
}

}  // namespace

bool is_chain(std::span<const Integer> orders) {
    return std::ranges::adjacent_find(orders, [](auto& a, auto& b) { return !divides(a, b); }) == orders.end();
}

Chain join_chains(Chain a, Chain b) {
    if (a.size() < b.size()) std::swap(a, b);
    for (std::size_t i = 1; i <= b.size(); ++i) a[a.size() - i] = lcm(a[a.size() - i], b[b.size() - i]);
    std::erase(a, 1);
    SMITH_ASSERT(is_chain(a));
    return a;
}

Chain divisibility_chain(std::vector<Integer> diagonal, Context& context) {
    std::erase(diagonal, 1);
    std::sort(diagonal.begin(), diagonal.end());
    if (is_chain(diagonal)) return diagonal;
    std::vector<Ratio> runs;
    for (Integer& value : diagonal) {
        if (runs.empty() || runs.back().value != value) runs.push_back({0, std::move(value)});
        ++runs.back().count;
    }
    // Factoring pays for many values that trial division splits at once.
    constexpr std::size_t few_values = 32;
    const std::size_t factored_bits = runs.size() <= few_values ? 0 : 24;
    const auto first_long = std::partition_point(
        runs.begin(), runs.end(), [&](const Ratio& run) { return bit_length(run.value) <= factored_bits; });
    const Ratios ratios = merge_ratios(ratios_by_factoring({runs.begin(), first_long}, context),
                                       ratios_by_merging({first_long, runs.end()}, context), context);
    std::vector<Integer> chain;
    Integer factor = 1;
    for (std::size_t k = 0; k < ratios.size(); ++k) {
        factor *= ratios[k].value;
        chain.insert(chain.end(), ratios[k].count - (k + 1 < ratios.size() ? ratios[k + 1].count : 0), factor);
    }
    return chain;
}

}  // namespace smith::detail
