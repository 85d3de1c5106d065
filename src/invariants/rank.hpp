// The first stage of every modular route: a nonsingular block, and the proof that no larger one exists.
#pragma once

#include <memory>
#include <optional>

#include "plan/planner.hpp"

namespace smith::detail {

struct ProvedRank {
    std::shared_ptr<const Operand> operand;
    /// If it fills the matrix, its rows and columns are in order.
    RankBlock block;
    /// For the block, unless that is empty or only the rank was asked.
    std::shared_ptr<Solver> solver;
    /// The block's factors, if the proof needed them. The solver then has the solutions that led to them.
    std::optional<Outcome> outcome{};
    /// Whether the proof showed A11^-1 A12 to be integral, as it is for a Laplacian.
    bool has_integral_columns = false;
    /// Whether all this is about the transpose of the matrix that was asked about.
    bool is_transposed = false;

    [[nodiscard]] bool is_nonsingular() const { return block.fills(*operand); }
};

/// `vectors` is the number of solutions asked for. For a determinant or a massager, the block of a singular matrix may
/// be smaller than its rank; for unimodularity, so may that of any matrix that is singular modulo a prime.
/// Empty if the planner prefers fraction-free elimination, or if every prime tried was
/// unlucky. `most_rank` is a bound that is proved elsewhere.
std::optional<ProvedRank> prove_rank(const std::shared_ptr<const Operand>& a, Question question, std::size_t vectors,
                                     Context& context, std::size_t most_rank = SIZE_MAX);

}  // namespace smith::detail
