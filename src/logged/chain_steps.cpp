// [s t; -b/g a/g] diag(a, b) [1 -t b/g; 1 s a/g] = diag(g, a b/g) for g = gcd(a, b) = s a + t b.
//
// Each entry goes down the chain so far from its top, past the factors that it divides. At the first other one it
// leaves the least common multiple, and goes on as the gcd. Equal factors stand together, and are passed at once.
#include "logged/chain_steps.hpp"

#include <algorithm>
#include <array>
#include <map>

namespace smith::detail {
namespace {

void log_pair(Log& log, std::size_t upper, std::size_t lower, std::array<Integer, 4> weights) {
    for (std::size_t k = 0; k < weights.size(); ++k) log.add_term(k % 2 == 0 ? upper : lower, std::move(weights[k]));
    log.end_step(Log::Kind::pair, upper);
}

}  // namespace

Decomposition diagonal_to_chain(const std::vector<Integer>& diagonal, Context& context) {
    Log rows, columns;
    // The lines that hold each factor.
    std::map<Integer, Indices> chain;
    for (std::size_t line = 0; line < diagonal.size(); ++line) {
        context.poll();
        Integer a = diagonal[line];
        for (auto above = chain.end(); above != chain.begin();) {
            const auto factor = std::prev(above);
            const Integer b = factor->first;
            if (divides(a, b)) {
                above = factor;
                continue;
            }
            if (divides(b, a)) break;
            const Bezout identity = bezout(a, b);
            const Integer a_part = exact_quotient(a, identity.gcd);
            const Integer b_part = exact_quotient(b, identity.gcd);
            const std::size_t other = factor->second.back();
            log_pair(rows, line, other, {identity.s, identity.t, -b_part, a_part});
            log_pair(columns, line, other, {1, 1, -identity.t * b_part, identity.s * a_part});
            factor->second.pop_back();
            if (factor->second.empty()) chain.erase(factor);
            above = chain.try_emplace(a * b_part).first;
            above->second.push_back(other);
            a = identity.gcd;
        }
        chain[a].push_back(line);
    }
    Decomposition parts{diagonal.size(),   diagonal.size(), {}, {}, {std::move(rows), std::move(columns)},
                        &integer_scalars()};
    for (const auto& [factor, lines] : chain) {
        for (const std::size_t line : lines) parts.pivots.push_back({line, line, factor});
    }
    return parts;
}

}  // namespace smith::detail
