// Which order a sweep takes. Each costs a few passes to try, and the best is often ten times as fast as another.
#include <algorithm>

#include "backend/parallel.hpp"
#include "cost/model.hpp"
#include "sparse/sweep.hpp"

namespace smith::detail {
namespace {

/// More orders are tried while the best would take this many times as long as a trial.
constexpr double trials_per_sweep = 12;

Sweep try_order(const Pattern& pattern, Rule rule, bool flips) {
    const Block& block = pattern.block();
    Sweep sweep{flips, order_rows(pattern, rule)};
    Indices pivot_cols;
    for (const OrderedRow& step : sweep.order) {
        if (step.pivot_col != no_index) pivot_cols.push_back(step.pivot_col);
    }
    sweep.free = other_indices(pivot_cols, block.cols());
    sweep.forecast = forecast_sweep(block, sweep.order, sweep.free);
    sweep.cost =
        sparse_work::sweep(block.terms.size(), sweep.forecast.updates, sweep.forecast.terms, sweep.forecast.bits);
    return sweep;
}

/// Puts the best first.
void rank_sweeps(std::vector<Sweep>& sweeps, const Block& block, const Context& context) {
    const auto pivot_count = [&](const Sweep& sweep) {
        return (sweep.flips ? block.rows() : block.cols()) - sweep.free.size();
    };
    const std::size_t most_pivots = pivot_count(*std::ranges::max_element(sweeps, {}, pivot_count));
    for (Sweep& sweep : sweeps) {
        const std::size_t count = pivot_count(sweep);
        sweep.rest_nanoseconds =
            Model({block.rows() - count, block.cols() - count, sweep.forecast.bits}, context).core().nanoseconds;
        // Short entries have units among them, so elimination goes on, and most of what is left may vanish.
        if (sweep.forecast.bits > context.tuning.sweep_short_bits) continue;
        sweep.rest_nanoseconds =
            std::min(sweep.rest_nanoseconds, sparse_work::after_sweep(sweep.forecast.terms, most_pivots - count));
    }
    std::iter_swap(sweeps.begin(), std::ranges::min_element(sweeps, {}, &Sweep::total_nanoseconds));
}

}  // namespace

std::optional<Sweep> plan_sweep(const Block& block, Elimination& state) {
    if (std::max(block.rows(), block.cols()) > Pattern::longest_side) return std::nullopt;
    state.require_more_memory(2 * measure(block).bytes);
    const double trial = 4 * sparse_work::pass(block.terms.size(), 0);
    std::vector<Sweep> sweeps;
    const auto try_rules = [&](const Pattern& pattern, std::span<const Rule> rules, bool flips) {
        const std::size_t first = sweeps.size();
        sweeps.resize(first + rules.size());
        parallel_for(
            state.context, rules.size(), trial,
            [&](std::size_t k) { sweeps[first + k] = try_order(pattern, rules[k], flips); }, IndexCosts::uneven);
        state.count_passes(block);
        rank_sweeps(sweeps, block, state.context);
        return sweeps.front().total_nanoseconds() > trials_per_sweep * trial;
    };
    const auto try_side = [&](const Pattern& pattern, bool flips) {
        return try_rules(pattern, std::span(all_rules).first(2), flips) &&
               try_rules(pattern, std::span(all_rules).subspan(2), flips);
    };
    // Free columns cost far more than rows that stay, so a wide block has a chance only if it is nearly square.
    if (try_side(Pattern(block), false) && block.rows() < 2 * block.cols()) try_side(Pattern(transposed(block)), true);
    return std::move(sweeps.front());
}

}  // namespace smith::detail
