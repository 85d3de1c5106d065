// The order of the work. All that it has done and has yet to do is data, so a checkpoint can come between any two
// steps.
#include "sparse/reduce.hpp"

#include <algorithm>
#include <string>

#include "cost/model.hpp"
#include "runtime/checkpoint/steps.hpp"
#include "sparse/descent.hpp"
#include "sparse/records.hpp"
#include "sparse/sweep.hpp"
#include "system/memory.hpp"

namespace smith::detail {
namespace {

/// Pruning finds too little in a full core with longer sides.
constexpr std::size_t most_pruned_side = 64;

/// Shrinks one component: by rounds, unless they fail to beat a sweep within a fair part of its time.
class Shrinking {
public:
    using Rest = std::variant<std::monostate, Block, SweptRows>;

    /// To be read from a checkpoint.
    Shrinking() = default;
    Shrinking(Block block, Elimination& state) : area_(block.area()), first_pivot_(state.pivots.size()) {
        if (block.rows() < block.cols()) block = transposed(block, state.context);
        start_ = Stage(std::move(block), state);
        return_freed_memory(start_.extent.bytes);
        if (state.context.tuning.routes[Route::sweep] != Choice::never) sweep_ = plan_sweep(start_.block, state);
    }

    Shrinking(ArrayBlock array, Elimination& state)
        : area_(array.labels.area()), first_pivot_(0), descent_(Descent::from_array(std::move(array), state)) {}

    /// Before it starts.
    [[nodiscard]] const Block& block() const { return start_.block; }

    [[nodiscard]] Cost forecast(const Elimination& state) const {
        const Block& a = start_.block;
        const Cost whole{start_.nanoseconds, state.cores.bytes(a.rows(), a.cols())};
        if (!sweep_) return whole;
        const std::size_t pivots = (sweep_->flips ? a.rows() : a.cols()) - sweep_->free.size();
        const Sizes core{a.rows() - pivots, a.cols() - pivots, sweep_->forecast.bits};
        const Cost swept =
            sweep_->cost + Cost{Model(core, state.context).core().nanoseconds, state.cores.bytes(core.rows, core.cols)};
        return {std::min(swept.nanoseconds, start_.nanoseconds), swept.bytes};
    }

    /// Then no other route could be faster, and no bound is worth a copy of the block.
    [[nodiscard]] bool leaves_next_to_nothing() const {
        constexpr std::size_t lines_for_each_left = 1000;
        return sweep_ && sweep_->forecast.bits < FLINT_BITS &&
               start_.block.cols() >= lines_for_each_left * std::max<std::size_t>(sweep_->free.size(), 1);
    }

    /// `origin` has the same invariant factors as the block, but for a zero.
    void start(std::shared_ptr<const Block> origin, Elimination& state) {
        if (origin) origin_ = {std::move(origin), 1};
        choose(state);
    }

    /// Whether that has fewer lines than the block.
    [[nodiscard]] bool has_grounded_origin() const { return origin_ && origin_->block->area() < area_; }

    /// For the core that this has left, if that is all that is left.
    std::optional<Origin> origin_of(const Block& core, const Elimination& state) {
        const std::span pivots = std::span(state.pivots).subspan(first_pivot_);
        if (!origin_ || core.rows() != core.cols() || core.rows() + pivots.size() != origin_->block->rows())
            return std::nullopt;
        std::vector<Integer> factors{power(core.frame.scale, core.rows())};
        for (const Pivot& pivot : pivots) {
            if (!is_unit(pivot.value)) factors.push_back(abs(pivot.value));
        }
        return Origin{origin_->block,
                      exact_quotient(product(factors), power(origin_->block->frame.scale, origin_->block->rows()))};
    }

    /// Takes a step, and after the last returns what is left.
    Rest go_on(Elimination& state) {
        if (!descent_) return sweep(state);
        if (std::optional<SweptRows> rows = sweep_ ? std::nullopt : withheld_rows(descent_->now(), state))
            return *std::move(rows);
        if (descent_->go_on(state)) return {};
        Stage rest = std::move(*descent_).finish(state);
        descent_.reset();
        if (!sweep_ || rest.nanoseconds <= sweep_->total_nanoseconds()) return std::move(rest.block);
        state.go_back(start_.mark);
        return {};
    }

    /// That at the start.
    [[nodiscard]] double area() const { return area_; }
    void describe(Archive& archive) { archive(area_, first_pivot_, origin_, start_, sweep_, descent_); }

    /// After it has been read.
    void count_blocks(Context& context) {
        count_in_ledger(start_.block, context);
        if (descent_) descent_->count_blocks(context);
    }

private:
    void choose(Elimination& state) {
        const Tuning& tuning = state.context.tuning;
        const Choice wish = tuning.routes[Route::sweep];
        if (!sweep_ || (wish != Choice::always && sweep_->total_nanoseconds() >= start_.nanoseconds) ||
            !has_room_for_sweep(start_.block, *sweep_, state)) {
            sweep_.reset();
            descent_.emplace(std::exchange(start_, {}), state);
            return;
        }
        const double allowance = tuning.sparse_patience * rival_share * sweep_->total_nanoseconds();
        if (wish != Choice::always && allowance > sparse_work::least_rounds * real(start_.block.terms.size()))
            descent_.emplace(start_, state, sweep_->total_nanoseconds());
    }

    /// In place of the array, where rounds have filled a very tall block.
    static std::optional<SweptRows> withheld_rows(const Stage& stage, Elimination& state) {
        const Block& block = stage.block;
        const auto [cols, rows] = std::minmax({block.rows(), block.cols()});
        if (block.terms.empty() || stage.extent.bits > short_digit_bits ||
            stage.density() < state.context.tuning.sparse_array_density || !suits_withholding(block, rows, cols, state))
            return std::nullopt;
        return block.rows() == rows ? unswept_rows(block, state.context)
                                    : unswept_rows(transposed(block, state.context), state.context);
    }

    Rest sweep(Elimination& state) {
        ++state.context.tally.routes[Route::sweep];
        return_freed_memory(start_.extent.bytes);
        auto swept = eliminate_by_sweep(std::exchange(start_, {}).block, sweep_.value(), state);
        sweep_.reset();
        if (auto* rows = std::get_if<SweptRows>(&swept)) return std::move(*rows);
        if (auto* array = std::get_if<ArrayBlock>(&swept)) {
            descent_ = Descent::from_array(std::move(*array), state);
        } else {
            descent_.emplace(Stage(std::get<Block>(std::move(swept)), state), state);
        }
        return {};
    }

    double area_ = 0;
    std::size_t first_pivot_ = 0;
    std::optional<Origin> origin_;
    /// These two are kept while a sweep is in question. If a descent comes with them, it is the sweep's rival.
    Stage start_;
    std::optional<Sweep> sweep_;
    std::optional<Descent> descent_;
};

Hash hash_in_parallel(const SparseMatrix& a, Pace pace) {
    constexpr std::size_t run = 1 << 14;
    constexpr std::size_t passes_of_hashing = 2;
    const auto entries = a.entries();
    std::vector<Hash> hashes(ceil_div(entries.size(), run));
    pace.each(hashes.size(), passes_of_hashing * entries.size(), [&](std::size_t k) {
        hashes[k] = hash_of_entries(entries.subspan(k * run, std::min(run, entries.size() - k * run)));
    });
    return hash_of(a.rows(), a.cols(), hashes);
}

/// Works through the connected components, which elimination may split further.
class Reducer {
public:
    Reducer(Goal goal, Logs logs, CoreMemory cores, const Detour& detour, Context& context)
        : state_{context, goal, std::move(logs)}, detour_(detour) {
        state_.cores = cores;
    }

    /// `input` hashes what start() begins with.
    template <class Input, class Start>
    Reduction run(const Input& input, const Start& start) && {
        Context& context = state_.context;
        if (context.options().checkpoint != nullptr) {
            state_.key = hash_of(input(), state_.goal, state_.logs, context.held_bytes(), state_.cores.per_border_entry,
                                 state_.cores.withholds_rows, detour_ != nullptr, context.options().max_memory);
        }
        Steps steps(context, Record(context, {"sparse reduction", 5}, state_.key),
                    [this](Archive& archive) { describe(archive); });
        steps.after_saving = [this] { discard_step_records(); };
        if (steps.is_resumed()) {
            count_loaded_blocks();
        } else {
            steps.take([&] { start(*this); });
        }
        steps.run([this] { return is_done(); }, [this] { step(); });
        steps.finish();
        return result();
    }

    void start_with(Block block) { push_components(pruned(std::move(block)), true); }
    void start_with(ArrayBlock array) {
        note_bytes_beside();
        shrinking_.emplace(std::move(array), state_);
    }

    void describe(Archive& archive) { archive(state_, pending_, cores_, unreduced_, swept_, shrinking_); }

private:
    [[nodiscard]] bool is_done() const { return pending_.empty() && !shrinking_; }
    Reduction result() {
        const double bytes = real(sizeof(Pivot) * state_.pivots.size() + state_.logs.bytes());
        return {std::move(state_.pivots),   std::move(cores_),     std::move(state_.logs),
                state_.context.hold(bytes), std::move(unreduced_), std::move(swept_)};
    }

    /// While no block of the component at hand counts.
    void note_bytes_beside() {
        state_.held = {};
        state_.bytes_beside = state_.context.held_bytes();
    }

    void count_loaded_blocks() {
        for (std::vector<Block>* blocks : {&pending_, &cores_}) {
            for (Block& block : *blocks) count_in_ledger(block, state_.context);
        }
        for (UnreducedBlock& unreduced : unreduced_) count_in_ledger(unreduced.block, state_.context);
        for (SweptRows& rows : swept_) rows.count_in_ledger(state_.context);
        note_bytes_beside();
        if (shrinking_) shrinking_->count_blocks(state_.context);
    }

    void discard_step_records() {
        for (Record& record : state_.step_records) record.discard();
        state_.step_records.clear();
    }

    void begin_component() {
        Block block = std::move(pending_.back());
        pending_.pop_back();
        block.held = {};
        note_bytes_beside();
        Shrinking& shrinking = shrinking_.emplace(std::move(block), state_);
        const Block& a = shrinking.block();
        const bool is_large =
            a.cols() >= state_.context.tuning.least_coreless_order && !shrinking.leaves_next_to_nothing();
        if (!is_large || !state_.has_room_for(3 * a.held.bytes())) return shrinking.start(nullptr, state_);
        const Elimination::Mark mark = state_.mark();
        std::optional<Block> grounded = a.rows() == a.cols() ? ground(a, state_) : std::nullopt;
        // A singular block has the determinant 0, which its missing lines show.
        if (grounded && state_.goal == Goal::determinant) return shrinking_.reset();
        if (grounded && grounded->rows() < grounded->cols()) grounded = transposed(*grounded, state_.context);
        const Block& candidate = grounded ? *grounded : a;
        if (const Cost cost = shrinking.forecast(state_); detour_ && detour_(candidate, cost)) {
            count_in_ledger(unreduced_.emplace_back(UnreducedBlock{candidate, cost}).block, state_.context);
            return shrinking_.reset();
        }
        // The sweep finds better orders in the block as it was, so its core is grounded instead.
        state_.go_back(mark);
        shrinking.start(candidate.rows() == candidate.cols() ? std::make_shared<Block>(candidate) : nullptr, state_);
    }

    void step() {
        if (!shrinking_) return begin_component();
        Shrinking::Rest rest = shrinking_->go_on(state_);
        if (std::holds_alternative<std::monostate>(rest)) return;
        if (auto* rows = std::get_if<SweptRows>(&rest)) {
            ++state_.context.tally.routes[Route::withheld_rows];
            swept_.push_back(std::move(*rows));
        }
        if (auto* block = std::get_if<Block>(&rest)) end_component(std::move(*block));
        shrinking_.reset();
    }

    void end_component(Block rest) {
        const bool is_large_and_full = rest.array || (std::min(rest.rows(), rest.cols()) > most_pruned_side &&
                                                      4 * real(rest.terms.size()) > rest.area());
        const bool prunes = rest.area() < shrinking_->area() && !is_large_and_full;
        if (shrinking_->has_grounded_origin() && !rest.array && rest.rows() == rest.cols() && rest.rows() > 1) {
            if (std::optional<Block> grounded = ground(rest, state_)) rest = *std::move(grounded);
        }
        const std::size_t known = cores_.size();
        push_components(prunes ? pruned(std::move(rest)) : std::move(rest), false);
        if (cores_.size() == known + 1) cores_.back().origin = shrinking_->origin_of(cores_.back(), state_);
    }

    /// Leaves it as it is if there is no room to prune it.
    Block pruned(Block block) {
        if (!state_.has_room_for(count_in_ledger(block, state_.context).bytes)) return block;
        block = prune(std::move(block), state_);
        std::optional<Block> rest = take_leaves(block, state_);
        return rest ? *std::move(rest) : std::move(block);
    }

    /// A block that has been through elimination is a core, unless it falls apart.
    void push_components(Block block, bool is_new) {
        std::vector<Block> parts = block.array ? std::vector<Block>() : split_components(block, state_.context);
        if (parts.empty()) push(std::move(block), is_new);
        for (Block& part : parts) push(std::move(part), true);
    }

    void push(Block block, bool is_new) {
        state_.context.poll();
        if (block.rows() == 0 || (state_.goal == Goal::determinant && block.rows() != block.cols())) return;
        divide_out_content(block, state_.context);
        count_in_ledger(block, state_.context);
        const bool is_core = !is_new || block.area() <= state_.context.tuning.sparse_least_area;
        (is_core ? cores_ : pending_).push_back(std::move(block));
    }

    Elimination state_;
    const Detour& detour_;
    std::vector<Block> pending_, cores_;
    std::vector<UnreducedBlock> unreduced_;
    std::vector<SweptRows> swept_;
    std::optional<Shrinking> shrinking_;
};

std::string describe_reduction(const Reduction& reduction, Context& context) {
    std::string text = "sparse elimination: ";
    text += std::to_string(reduction.pivots.size()) + " pivots";
    const auto& cores = reduction.cores;
    for (const UnreducedBlock& unreduced : reduction.unreduced)
        text += ", a block of " + shape_text(unreduced.block) + " left as it is";
    for (const SweptRows& rows : reduction.swept) text += ", " + shape_text(rows) + " that are not stored";
    if (cores.empty()) return text + ", no core";
    const Block& largest =
        *std::max_element(cores.begin(), cores.end(), [](auto& a, auto& b) { return a.area() < b.area(); });
    text += cores.size() == 1 ? ", a core of " : ", " + std::to_string(cores.size()) + " cores, the largest of ";
    return text + shape_text(largest) + " with " + std::to_string(measure(largest, context).bits) + "-bit entries";
}

}  // namespace

double CoreMemory::bytes(std::size_t rows, std::size_t cols) const {
    const double side = real(std::min(rows, cols));
    const double area = real(rows) * real(cols);
    // The array and its residues, or a square of it at work in the dense code.
    if (keeps_tall_arrays && is_tall(rows, cols)) return 4 * area + std::max(2 * area, 24 * side * side);
    return (sizeof(Integer) * area + dense_bytes(rows, cols) + per_border_entry * (area - side * side)) / real(holders);
}

Reduction reduce_sparse(const SparseMatrix& a, Indices omitted, Goal goal, Context& context, Logs logs,
                        CoreMemory cores, const Detour& detour) {
    const Phase phase(context, "sparse elimination");
    context.require_memory(real(2 * sizeof(Term) * a.entries().size()), "sparse elimination");
    Reduction reduction =
        Reducer(goal, std::move(logs), cores, detour, context)
            .run([&] { return hash_of(hash_in_parallel(a, context), omitted); },
                 [&](Reducer& reducer) { reducer.start_with(make_block(a, std::move(omitted), context)); });
    context.record_step([&] { return describe_reduction(reduction, context); });
    if (!reduction.pivots.empty()) context.record_proof("exact elimination");
    return reduction;
}

Reduction reduce_array(ArrayBlock a, CoreMemory cores, Context& context) {
    const Phase phase(context, "sparse elimination");
    const Detour none;
    Reduction reduction = Reducer(Goal::smith_form, {}, cores, none, context)
                              .run([&] { return hash_of(a.labels, hash_of_rows(a.entries.view())); },
                                   [&](Reducer& reducer) { reducer.start_with(std::move(a)); });
    context.record_step([&] { return describe_reduction(reduction, context); });
    return reduction;
}

}  // namespace smith::detail
