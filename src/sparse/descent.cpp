#include "sparse/descent.hpp"

#include <algorithm>
#include <string>

#include "cost/model.hpp"
#include "sparse/records.hpp"
#include "system/memory.hpp"

namespace smith::detail {
namespace {

/// The dense code is as fast for entries of this length as for shorter ones.
constexpr std::size_t free_bits = 15;
constexpr std::size_t array_bits = 31;
/// Pruning costs as much as a round, and finds little after only one.
constexpr std::size_t rounds_per_pruning = 4;
/// A round costs a pass, so a trickle of pivots would take quadratic time. It needs a pivot in this many rows.
constexpr std::size_t rows_per_pivot = 32;
/// Up to this many long entries, rounds and Euclid steps may pay even on a full block.
constexpr double most_long_entries = 1000;
/// Rounds get all the usual patience once they are within this factor of a sweep, as their entries are the shorter.
constexpr double rival_margin = 3;

}  // namespace

Stage::Stage(Block remainder, Elimination& state) : block(std::move(remainder)), mark(state.mark()) {
    divide_out_content(block, state.context);
    extent = count_in_ledger(block, state.context);
    nanoseconds = Model({block.rows(), block.cols(), extent.bits}, state.context).core().nanoseconds;
    state.work += sparse_work::long_entry * real(extent.large_count);
}

void Stage::describe(Archive& archive) { archive(block, mark, extent, nanoseconds); }

Descent::Descent(Stage start, Elimination& state, double rival_nanoseconds)
    : has_rival_(std::isfinite(rival_nanoseconds)),
      now_(std::move(start)),
      outlook_(!has_rival_),
      first_rows_(now_.block.rows()),
      first_cols_(now_.block.cols()),
      first_pivots_(now_.mark.pivots),
      least_total_(state.work + rival_margin * rival_nanoseconds),
      budget_(state.work + state.context.tuning.sparse_patience * rival_share * rival_nanoseconds) {
    extend_budget(state);
}

Descent Descent::from_array(ArrayBlock start, Elimination& state) {
    const std::size_t rows = start.labels.rows();
    const std::size_t cols = start.labels.cols();
    const std::size_t known = state.pivots.size();
    const std::size_t bits = entry_bits(start, state.context);
    // Longer entries pay only where the rank may be low, and otherwise no panel is taken.
    const bool takes_longer = bits > free_bits && rows > 2 * cols;
    const double allowance =
        state.context.tuning.sparse_patience * Model({rows, cols, bits}, state.context).core().nanoseconds;
    const double budget = bits <= free_bits || takes_longer ? state.work + allowance : -1;
    const std::size_t most_bits = takes_longer ? array_bits : free_bits;
    Outlook outlook(true);
    Descent descent(Stage(eliminate_in_array(std::move(start), most_bits, budget, outlook, state), state), state);
    descent.first_rows_ = rows;
    descent.first_cols_ = cols;
    descent.first_pivots_ = known;
    descent.exhausted_bits_ = most_bits;
    return descent;
}

bool Descent::go_on(Elimination& state) {
    if (state.work > budget_ || now_.block.terms.empty()) return false;
    const Phase phase(state.context, "elimination in rounds");
    const Block& block = now_.block;
    state.context.poll(1 - real(std::min(block.rows(), block.cols())) / real(std::min(first_rows_, first_cols_)));
    try {
        if (!step(state)) return false;
    } catch (const PastLimit&) {
        if (!step_at_limit(state)) return false;
    }
    extend_budget(state);
    outlook_.report_round(now_.block, state);
    return true;
}

Stage Descent::finish(Elimination& state) && {
    state.go_back(cheapest().mark);
    return std::move(best_ ? *best_ : now_);
}

void Descent::describe(Archive& archive) {
    archive(has_rival_, now_, best_, outlook_, first_rows_, first_cols_, first_pivots_, least_total_, budget_,
            rounds_since_pruning_, exhausted_bits_, euclid_steps_, pivots_at_euclid_);
}

void Descent::count_blocks(Context& context) {
    count_in_ledger(now_.block, context);
    if (best_) count_in_ledger(best_->block, context);
}

void Descent::extend_budget(Elimination& state) {
    if (state.work + now_.nanoseconds >= least_total_) return;
    least_total_ = state.work + now_.nanoseconds;
    budget_ = state.work + state.context.tuning.sparse_patience * now_.nanoseconds;
}

bool Descent::advance(std::optional<Block> block, Elimination& state) {
    if (!block) return false;
    Stage next(std::move(*block), state);
    if (next.nanoseconds <= cheapest().nanoseconds) {
        best_.reset();
    } else if (!best_) {
        best_ = std::move(now_);
    }
    now_ = std::move(next);
    return true;
}

/// Returns false if nothing more can be done.
bool Descent::step(Elimination& state) {
    const Block& block = now_.block;
    const Tuning& tuning = state.context.tuning;
    if (state.goal == Goal::determinant && block.rows() != block.cols()) return false;
    if (rounds_since_pruning_ >= rounds_per_pruning) {
        rounds_since_pruning_ = 0;
        return advance(prune(block, state), state);
    }
    if (now_.density() >= tuning.sparse_array_density && step_in_array(state)) return true;
    const bool is_few_long_entries = now_.extent.large_count != 0 && block.area() <= most_long_entries;
    if (now_.density() > tuning.sparse_round_density && !is_few_long_entries) return false;
    ++rounds_since_pruning_;
    exhausted_bits_ = 0;
    const std::size_t plenty = std::min(block.rows(), block.cols()) / rows_per_pivot;
    if (advance(eliminate_independent(block, plenty, state), state)) return true;
    if (step_by_euclid(state)) return true;
    euclid_steps_ = 0;
    return advance(eliminate_independent(block, 1, state), state);
}

bool Descent::step_in_array(Elimination& state) {
    for (const std::size_t bits : {free_bits, array_bits}) {
        if (now_.extent.bits > bits || bits <= exhausted_bits_ || (bits > free_bits && !may_vanish())) continue;
        if (advance(eliminate_in_array(now_.block, exhausted_bits_ = bits, budget_, outlook_, state), state))
            return true;
    }
    return false;
}

/// On rows and on columns in turn.
bool Descent::step_by_euclid(Elimination& state) {
    if (state.pivots.size() > pivots_at_euclid_) euclid_steps_ = 0;
    pivots_at_euclid_ = state.pivots.size();
    for (constexpr std::size_t most_in_vain = 6; euclid_steps_ < most_in_vain;) {
        const bool flips = ++euclid_steps_ % 2 == 0;
        if (flips) state.require_more_memory(now_.extent.bytes);
        const Reservation transpose = state.context.hold(flips ? now_.extent.bytes : 0);
        std::optional<Block> next = flips ? combine_row_pairs(transposed(now_.block, state.context), state)
                                          : combine_row_pairs(now_.block, state);
        if (advance(std::move(next), state)) return true;
    }
    return false;
}

/// After a step that did not fit. The sweep or the dense code takes over if it can, and otherwise the array, however
/// sparse the block. That takes a pivot or fails.
bool Descent::step_at_limit(Elimination& state) {
    state.go_back(now_.mark);
    const std::size_t limit = state.context.options().max_memory;
    const Block& core = cheapest().block;
    const double bytes = state.cores.bytes(core.rows(), core.cols());
    if (has_rival_ || state.fits_afterwards(bytes)) return false;
    try {
        if (step_in_array(state)) return true;
    } catch (const PastLimit&) {
        state.go_back(now_.mark);
    }
    // Some questions need no more of a core than its entries.
    if (state.fits_afterwards(sizeof(Integer) * core.area())) return false;
    throw ResourceError("sparse elimination needs more than the limit of " +
                        size_text(real(limit != 0 ? limit : machine_memory())) + " to go on, and its " +
                        shape_text(core) + " core needs " + size_text(state.bytes_beside + bytes) +
                        " of memory as a dense matrix");
}

/// Longer entries pay only if the rank is low. That is likely far from square, and where lines became zero.
bool Descent::may_vanish() const {
    const Block& block = now_.block;
    const std::size_t vanished =
        first_rows_ + first_cols_ - block.rows() - block.cols() - 2 * (now_.mark.pivots - first_pivots_);
    return std::max(block.rows(), block.cols()) > 2 * std::min(block.rows(), block.cols()) ||
           rows_per_pivot * vanished > block.rows();
}

}  // namespace smith::detail
