// How far sparse elimination goes.
//
// A step shrinks a block but lengthens its entries, so the dense code's time for it may rise and then fall again.
// Elimination goes on while the work since the best point is a small part of the dense time there, and then
// returns to the block that was cheapest.
#pragma once

#include <cmath>
#include <optional>

#include "sparse/steps.hpp"

namespace smith::detail {

/// A block at some point of the elimination.
struct Stage {
    Block block;
    Elimination::Mark mark{};
    Extent extent;
    /// The dense code's time for it.
    double nanoseconds = 0;

    Stage() = default;
    Stage(Block remainder, Elimination& state);

    [[nodiscard]] double density() const { return static_cast<double>(block.terms.size()) / block.area(); }
    void describe(Archive& archive);
};

/// Rounds that are to beat a sweep mostly do so at once, so they get this share of the usual patience.
inline constexpr double rival_share = 0.125;

/// Takes one block as far as pays.
class Descent {
public:
    /// To be read from a checkpoint.
    Descent() = default;
    /// `rival_nanoseconds` is what a sweep would take for the whole block, if one is in question.
    Descent(Stage start, Elimination& state, double rival_nanoseconds = INFINITY);

    /// Starts with the elimination in that array, which leaves nothing to go back to.
    static Descent from_array(ArrayBlock start, Elimination& state);

    [[nodiscard]] const Stage& now() const { return now_; }
    /// Takes a step. Returns false if none is left that pays and fits.
    bool go_on(Elimination& state);
    /// Goes back to the cheapest stage.
    Stage finish(Elimination& state) &&;

    void describe(Archive& archive);
    /// After it has been read.
    void count_blocks(Context& context);

private:
    [[nodiscard]] const Stage& cheapest() const { return best_ ? *best_ : now_; }
    void extend_budget(Elimination& state);
    bool advance(std::optional<Block> block, Elimination& state);
    bool step(Elimination& state);
    bool step_in_array(Elimination& state);
    bool step_by_euclid(Elimination& state);
    bool step_at_limit(Elimination& state);
    [[nodiscard]] bool may_vanish() const;

    bool has_rival_ = false;
    Stage now_;
    /// The cheapest stage so far, unless that is the current one.
    std::optional<Stage> best_;
    Outlook outlook_{false};
    std::size_t first_rows_ = 0, first_cols_ = 0, first_pivots_ = 0;
    double least_total_ = 0;
    double budget_ = 0;
    std::size_t rounds_since_pruning_ = 0;
    /// The array has gone as far as it can with entries of this length.
    std::size_t exhausted_bits_ = 0;
    std::size_t euclid_steps_ = 0;
    std::size_t pivots_at_euclid_ = 0;
};

}  // namespace smith::detail
