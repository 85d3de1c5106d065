#include "arith/elimination.hpp"

#include "backend/eliminator.hpp"

namespace smith::detail {

Pivots eliminate(View<Integer> a, const Division& rows, const Zmod<Integer>& ring) {
    return Eliminator<Integer>(a, rows, ring, Leaves::complement).run();
}

Pivots exchange_pivots(View<Integer> a, const Zmod<Integer>& ring) {
    return Eliminator<Integer>(a, Division(a.rows()), ring, Leaves::inverse).run();
}

Pivots eliminate_modulo(const Operand& a, std::size_t prime, Context& context) {
    const auto in = [&](const auto& ring) { return find_pivots(a.residues(ring), a.division(), ring); };
    if (prime <= short_modulus_limit && has_fast_shorts(context)) return in(Zmod<Short>(prime, context));
    return in(Zmod<double>(prime, context));
}

void for_each_elimination(Context& context, std::span<const Cost> costs, const std::function<void(std::size_t)>& body) {
    constexpr double longest_unpolled = 250e6;
    const auto threads = static_cast<std::size_t>(context.threads());
    const auto runs_alone = [&](Cost cost) {
        return context.options().ranks != nullptr || cost.nanoseconds > longest_unpolled ||
               !context.fits(real(threads) * cost.bytes);
    };
    Indices alone;
    Indices shared;
    for (std::size_t index = 0; index < costs.size(); ++index)
        (runs_alone(costs[index]) ? alone : shared).push_back(index);
    // A last round that would leave most of the threads idle is better shared within each elimination, if one has work
    // for that many threads.
    constexpr double work_for_a_thread = 10e6;
    std::size_t left = shared.size() % threads;
    if (left != 0 && (2 * left > threads || real(left) > costs[shared.back()].nanoseconds / work_for_a_thread + 1))
        left = 0;
    for (; left != 0; --left) {
        alone.push_back(shared.back());
        shared.pop_back();
    }
    for (std::size_t done = 0; done < alone.size(); ++done) {
        context.poll(real(done) / real(costs.size()));
        body(alone[done]);
    }
    if (shared.empty()) return;
    parallel_for(
        context, shared.size(), costs[shared[shared.size() / 2]].nanoseconds, [&](std::size_t k) { body(shared[k]); },
        IndexCosts::uneven);
}

}  // namespace smith::detail
