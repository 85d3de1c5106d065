// Which order a sweep takes. Each costs a few passes to try, and the best is often ten times as fast as another.
#include <algorithm>

#include "cost/model.hpp"
#include "sparse/lanes.hpp"
#include "sparse/sweep.hpp"

namespace smith::detail {
namespace {

/// More orders are tried while the best would take this many times as long as a trial.
constexpr double trials_per_sweep = 12;
/// Rule::most_enclosed takes at least this many times as long as the others.
constexpr double trials_of_last_rule = 2;

/// Fills in a sweep for each rule.
void try_orders(std::span<Sweep> sweeps, const Pattern& pattern, std::span<const Rule> rules, double trial,
                Context& context) {
    const Block& block = pattern.block();
    run_in_shifts(context, rules.size(), trial,
                  [&](std::size_t k) { return order_rows(pattern, rules[k], sweeps[k].order); });
    run_in_shifts(context, rules.size(), trial, [&](std::size_t k) {
        Sweep& sweep = sweeps[k];
        Indices pivot_cols;
        for (const OrderedRow& step : sweep.order) {
            if (step.pivot_col != no_index) pivot_cols.push_back(step.pivot_col);
        }
        sweep.free = other_indices(pivot_cols, block.cols());
        return forecast_sweep(block, sweep.order, sweep.free, sweep.forecast);
    });
    for (Sweep& sweep : sweeps) {
        sweep.cost =
            sparse_work::sweep(block.terms.size(), sweep.forecast.updates, sweep.forecast.terms, sweep.forecast.bits);
    }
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
    const Phase phase(state.context, "planning a sweep");
    // The transpose, a pattern, and for each line the orders so far and two trial runs.
    const std::size_t line_bytes = 2 * (all_rules.size() * sizeof(OrderedRow) + forecast_bytes_per_column);
    const double bytes =
        2 * measure(block, state.context).bytes + real(line_bytes) * real(block.rows() + block.cols()) / 2;
    if (!state.has_room_for(bytes)) return std::nullopt;
    state.require_more_memory(bytes);
    const double trial = 4 * sparse_work::pass(block.terms.size(), 0);
    std::vector<Sweep> sweeps;
    const auto try_rules = [&](const Pattern& pattern, std::span<const Rule> rules, bool flips) {
        sweeps.resize(sweeps.size() + rules.size(), {flips});
        try_orders(std::span(sweeps).last(rules.size()), pattern, rules, trial, state.context);
        state.count_passes(block);
        rank_sweeps(sweeps, block, state.context);
    };
    const auto is_worth = [&](double trials) {
        return sweeps.front().total_nanoseconds() > trials_per_sweep * trials * trial;
    };
    const auto try_side = [&](const Block& side, bool flips) {
        const Pattern pattern(side, state.context);
        try_rules(pattern, std::span(all_rules).first(2), flips);
        if (is_worth(trials_of_last_rule)) try_rules(pattern, std::span(all_rules).subspan(2), flips);
    };
    try_side(block, false);
    // Free columns cost far more than rows that stay, so a wide block has a chance only if it is nearly square.
    if (is_worth(1) && block.rows() < 2 * block.cols()) try_side(transposed(block, state.context), true);
    return std::move(sweeps.front());
}

bool has_room_for_sweep(const Block& block, const Sweep& sweep, Elimination& state) {
    // What does not fit an array has to go through rounds, which fill it in further.
    constexpr double fill_by_rounds = 8;
    if (state.has_room_for(fill_by_rounds * sweep.cost.bytes)) return true;
    const Phase phase(state.context, "planning a sweep");
    const auto guess = [&](const Block& side) { return guess_repeats(side, sweep.order, sweep.free, state.context); };
    const Repeats repeats = sweep.flips ? guess(transposed(block, state.context)) : guess(block);
    return choose_swept_storage(block, sweep, repeats, state) != SweptStorage::terms ||
           (state.has_room_for(sweep.cost.bytes) &&
            state.has_room_for(sizeof(std::int32_t) * real(repeats.rows_left.size()) * real(repeats.cols_left.size())));
}

bool suits_withholding(const Block& block, std::size_t rows, std::size_t cols, Elimination& state) {
    const Tuning& tuning = state.context.tuning;
    const Choice wish =
        state.cores.withholds_rows && rows >= cols ? tuning.routes[Route::withheld_rows] : Choice::never;
    if (wish != Choice::if_cheapest) return wish == Choice::always;
    const auto lanes = [&](double count) {
        return lane_cost(block.terms.size(), block.rows() + block.cols(), cols, count * real(cols));
    };
    const double sampled = tuning.sampled_rows_per_column * real(cols);
    // The substitution is kept twice.
    if (real(rows) <= sampled || !state.has_room_for(lanes(sampled).bytes + 1.5 * block.held.bytes())) return false;
    // Elimination in the array, for the rank and for the tail is about this for each row. The sample takes a few
    // eliminations and sweeps more, and is in vain if its rank is not proved. A small array is not worth that risk.
    constexpr double least_area = 1 << 25;
    const double each_row = 0.6 * rate::short_product * real(cols) * real(cols);
    const double withheld = each_row * (sampled + 3 * real(cols)) + lanes(sampled).nanoseconds;
    return (withheld < each_row * real(rows) && real(rows) * real(cols) > least_area) ||
           !state.has_room_for(1.5 * lanes(real(rows)).bytes);
}

SweptStorage choose_swept_storage(const Block& block, const Sweep& sweep, const Repeats& repeats, Elimination& state) {
    const Tuning& tuning = state.context.tuning;
    const double rows = real(repeats.rows_left.size());
    const double cols = real(repeats.cols_left.size());
    // Sums of a few such entries fit 31 bits. The forecast counts repeats too, which about doubles it.
    constexpr std::size_t most_bits = 26;
    if (rows * cols == 0 || sweep.forecast.bits > most_bits) return SweptStorage::terms;
    const bool withholds = suits_withholding(block, repeats.rows_left.size(), repeats.cols_left.size(), state);
    if (withholds && tuning.routes[Route::withheld_rows] == Choice::always) return SweptStorage::none;
    if (sweep.forecast.terms < 2 * tuning.sparse_array_density * rows * cols) return SweptStorage::terms;
    const Cost whole = lane_cost(block.terms.size(), block.rows() + block.cols(), sweep.free.size(), rows * cols);
    if (tuning.routes[Route::sweep] != Choice::always && whole.nanoseconds >= sweep.cost.nanoseconds)
        return SweptStorage::terms;
    if (withholds) return SweptStorage::none;
    return state.has_room_for(whole.bytes) ? SweptStorage::array : SweptStorage::terms;
}

}  // namespace smith::detail
