// How far sparse elimination goes.
//
// A step shrinks a block but lengthens its entries, so the dense code's time for it may rise and then fall again.
// Elimination goes on while the work since the best point is a small part of the dense time there, and then
// returns to the block that was cheapest.
#include "sparse/reduce.hpp"

#include <algorithm>
#include <cmath>
#include <string>

#include "core/memory.hpp"
#include "cost/model.hpp"
#include "smith/error.hpp"
#include "sparse/steps.hpp"
#include "sparse/sweep.hpp"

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
/// Pruning finds too little in a full core with longer sides.
constexpr std::size_t most_pruned_side = 64;
/// Rounds that are to beat a sweep mostly do so at once, so they get this share of the usual patience.
constexpr double rival_share = 0.125;
/// They get all of it once they are within this factor, as their entries are the shorter.
constexpr double rival_margin = 3;

double core_nanoseconds(std::size_t rows, std::size_t cols, std::size_t bits, const Context& context) {
    return Model({rows, cols, bits}, context).core().nanoseconds;
}

/// A block at some point of the elimination.
struct Stage {
    Block block;
    Elimination::Mark mark;
    Extent extent;
    double nanoseconds = 0;

    Stage(Block remainder, Elimination& state) : block(std::move(remainder)), mark(state.mark()) {
        divide_out_content(block);
        extent = measure(block);
        nanoseconds = core_nanoseconds(block.rows(), block.cols(), extent.bits, state.context);
        state.work += sparse_work::long_entry * real(extent.large_count);
    }
    [[nodiscard]] double density() const { return static_cast<double>(block.terms.size()) / block.area(); }
};

/// Takes one block as far as pays.
class Descent {
public:
    /// `rival_nanoseconds` is what a sweep would take for the whole block, if one is in question.
    Descent(Stage start, double other_bytes, Elimination& state, double rival_nanoseconds = INFINITY)
        : state_(state),
          tuning_(state.context.tuning),
          other_bytes_(other_bytes),
          now_(std::move(start)),
          first_lines_(now_.block.rows() + now_.block.cols()),
          first_pivots_(now_.mark.pivots),
          least_total_(state.work + rival_margin * rival_nanoseconds),
          budget_(state.work + tuning_.sparse_patience * rival_share * rival_nanoseconds) {
        extend_budget();
    }

    Stage run() && {
        try {
            while (state_.work <= budget_ && !now_.block.terms.empty() && step()) extend_budget();
        } catch (const ResourceError& error) {
            const Block& block = (best_ ? *best_ : now_).block;
            const double core_bytes = sizeof(Integer) * block.area();
            if (!fits_memory(core_bytes, state_.context.options().max_memory)) {
                throw ResourceError(std::string(error.what()) + "; it has left a core of " + shape_text(block) +
                                    ", which would take " + size_text(core_bytes) + " as a dense matrix");
            }
        }
        Stage& last = best_ ? *best_ : now_;
        state_.go_back(last.mark);
        return std::move(last);
    }

private:
    void extend_budget() {
        state_.held_bytes = other_bytes_ + now_.extent.bytes + (best_ ? best_->extent.bytes : 0) + state_.bytes();
        if (state_.work + now_.nanoseconds >= least_total_) return;
        least_total_ = state_.work + now_.nanoseconds;
        budget_ = state_.work + tuning_.sparse_patience * now_.nanoseconds;
    }

    bool advance(std::optional<Block> block) {
        if (!block) return false;
        Stage next(std::move(*block), state_);
        if (next.nanoseconds <= (best_ ? *best_ : now_).nanoseconds) {
            best_.reset();
        } else if (!best_) {
            best_ = std::move(now_);
        }
        now_ = std::move(next);
        return true;
    }

    /// Returns false if nothing more can be done.
    bool step() {
        const Block& block = now_.block;
        if (state_.goal == Goal::determinant && block.rows() != block.cols()) return false;
        if (rounds_since_pruning_ >= rounds_per_pruning) {
            rounds_since_pruning_ = 0;
            return advance(prune(block, state_));
        }
        if (now_.density() >= tuning_.sparse_array_density && step_in_array()) return true;
        const bool is_few_long_entries = now_.extent.large_count != 0 && block.area() <= most_long_entries;
        if (now_.density() > tuning_.sparse_round_density && !is_few_long_entries) return false;
        ++rounds_since_pruning_;
        exhausted_bits_ = 0;
        const std::size_t plenty = std::min(block.rows(), block.cols()) / rows_per_pivot;
        if (advance(eliminate_independent(block, plenty, state_))) return true;
        if (step_by_euclid()) return true;
        euclid_steps_ = 0;
        return advance(eliminate_independent(block, 1, state_));
    }

    bool step_in_array() {
        const Block& block = now_.block;
        if (!fits_memory(2 * state_.held_bytes + 4 * block.area(), state_.context.options().max_memory)) return false;
        for (const std::size_t bits : {free_bits, array_bits}) {
            if (now_.extent.bits > bits || bits <= exhausted_bits_ || (bits > free_bits && !may_vanish())) continue;
            if (advance(eliminate_in_array(block, exhausted_bits_ = bits, budget_, state_))) return true;
        }
        return false;
    }

    /// Longer entries pay only if the rank is low. That is likely far from square, and where lines became zero.
    [[nodiscard]] bool may_vanish() const {
        const Block& block = now_.block;
        const std::size_t vanished =
            first_lines_ - block.rows() - block.cols() - 2 * (now_.mark.pivots - first_pivots_);
        return std::max(block.rows(), block.cols()) > 2 * std::min(block.rows(), block.cols()) ||
               rows_per_pivot * vanished > block.rows();
    }

    /// On rows and on columns in turn.
    bool step_by_euclid() {
        if (state_.pivots.size() > pivots_at_euclid_) euclid_steps_ = 0;
        pivots_at_euclid_ = state_.pivots.size();
        for (constexpr std::size_t most_in_vain = 6; euclid_steps_ < most_in_vain;) {
            const bool flips = ++euclid_steps_ % 2 == 0;
            if (advance(flips ? combine_row_pairs(transposed(now_.block), state_)
                              : combine_row_pairs(now_.block, state_))) {
                return true;
            }
        }
        return false;
    }

    Elimination& state_;
    const Tuning& tuning_;
    double other_bytes_;
    Stage now_;
    /// The cheapest stage so far, unless that is the current one.
    std::optional<Stage> best_;
    std::size_t first_lines_, first_pivots_;
    double least_total_;
    double budget_;
    std::size_t rounds_since_pruning_ = 0;
    /// The array has gone as far as it can with entries of this length.
    std::size_t exhausted_bits_ = 0;
    std::size_t euclid_steps_ = 0;
    std::size_t pivots_at_euclid_ = 0;
};

/// By rounds, unless they fail to beat a sweep within a fair part of its time.
Block shrink_block(Block block, double other_bytes, Elimination& state) {
    Context& context = state.context;
    if (block.rows() < block.cols()) block = transposed(block);
    Stage start(std::move(block), state);
    const double held_bytes = other_bytes + start.extent.bytes;
    state.held_bytes = held_bytes;
    return_freed_memory(start.extent.bytes);
    const Choice wish = context.tuning.routes[Route::sweep];
    const std::optional<Sweep> sweep = wish == Choice::never ? std::nullopt : plan_sweep(start.block, state);
    if (!sweep || !fits_memory(held_bytes + sweep->cost.bytes, context.options().max_memory) ||
        (wish != Choice::always && sweep->total_nanoseconds() >= start.nanoseconds)) {
        return Descent(std::move(start), other_bytes, state).run().block;
    }
    const double allowance = context.tuning.sparse_patience * rival_share * sweep->total_nanoseconds();
    if (wish != Choice::always && allowance > sparse_work::least_rounds * real(start.block.terms.size())) {
        Stage rest = Descent(start, held_bytes, state, sweep->total_nanoseconds()).run();
        if (rest.nanoseconds <= sweep->total_nanoseconds()) return std::move(rest.block);
        state.go_back(start.mark);
        state.held_bytes = held_bytes;
    }
    ++context.tally.routes[Route::sweep];
    return_freed_memory(start.extent.bytes);
    Stage swept(eliminate_by_sweep(std::move(start.block), *sweep, state), state);
    return Descent(std::move(swept), other_bytes, state).run().block;
}

/// Works through the connected components, which elimination may split further.
class Reducer {
public:
    Reducer(Goal goal, Logs logs, Context& context) : state_{context, goal, std::move(logs)} {}

    Reduction run(Block whole) && {
        push_components(pruned(whole), true);
        while (!pending_.empty()) {
            Block block = std::move(pending_.back());
            pending_.pop_back();
            stored_bytes_ -= measure(block).bytes;
            const double area = block.area();
            Block rest = shrink_block(std::move(block), stored_bytes_, state_);
            const bool is_large_and_full = rest.array || (std::min(rest.rows(), rest.cols()) > most_pruned_side &&
                                                          4 * real(rest.terms.size()) > rest.area());
            const bool prunes = rest.area() < area && !is_large_and_full;
            push_components(prunes ? pruned(rest) : std::move(rest), false);
        }
        return {std::move(state_.pivots), std::move(cores_), std::move(state_.logs)};
    }

private:
    /// Frees the original.
    Block pruned(Block& block) {
        state_.held_bytes = stored_bytes_ + measure(block).bytes;
        return prune(std::move(block), state_);
    }

    /// A block that has been through elimination is a core, unless it falls apart.
    void push_components(Block block, bool is_new) {
        std::vector<Block> parts = block.array ? std::vector<Block>() : split_components(block);
        if (parts.empty()) push(std::move(block), is_new);
        for (Block& part : parts) push(std::move(part), true);
    }

    void push(Block block, bool is_new) {
        state_.context.poll();
        if (block.rows() == 0 || (state_.goal == Goal::determinant && block.rows() != block.cols())) return;
        divide_out_content(block);
        stored_bytes_ += measure(block).bytes;
        const bool is_core = !is_new || block.area() <= state_.context.tuning.sparse_least_area;
        (is_core ? cores_ : pending_).push_back(std::move(block));
    }

    Elimination state_;
    std::vector<Block> pending_, cores_;
    double stored_bytes_ = 0;
};

std::string describe_reduction(const Reduction& reduction) {
    std::string text = "sparse elimination: ";
    text += std::to_string(reduction.pivots.size()) + " pivots";
    const auto& cores = reduction.cores;
    if (cores.empty()) return text + ", no core";
    const Block& largest =
        *std::max_element(cores.begin(), cores.end(), [](auto& a, auto& b) { return a.area() < b.area(); });
    text += cores.size() == 1 ? ", a core of " : ", " + std::to_string(cores.size()) + " cores, the largest of ";
    return text + shape_text(largest) + " with " + std::to_string(measure(largest).bits) + "-bit entries";
}

}  // namespace

Reduction reduce_sparse(const SparseMatrix& a, Indices omitted, Goal goal, Context& context, Logs logs) {
    const Phase phase(context, "sparse elimination");
    context.require_memory(static_cast<double>(3 * sizeof(Term) * a.entries().size()), "sparse elimination");
    Reduction reduction = Reducer(goal, std::move(logs), context).run(make_block(a, std::move(omitted)));
    ++context.tally.events[Event::sparse_elimination];
    context.record_step([&] { return describe_reduction(reduction); });
    if (!reduction.pivots.empty()) context.record_proof("exact elimination");
    return reduction;
}

}  // namespace smith::detail
