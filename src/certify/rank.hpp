// The rank, proved. A block A11 that is nonsingular modulo a prime shows that the rank is at least its order, and
// A22 = A21 A11^-1 A12 that it is no more.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>

#include "lifting/solver.hpp"

namespace smith::detail {

/// A matrix with its rows and columns ordered so that A11 comes first.
struct Blocks {
    std::size_t rank = 0;
    Indices rows, cols;
    /// A11 is nonsingular modulo this prime.
    std::size_t prime = 0;
    /// For A11, in that order; may be null. If A is square and nonsingular, the order is that of A.
    std::unique_ptr<Solver> solver;

    [[nodiscard]] std::span<const std::size_t> top() const { return std::span(rows).first(rank); }
    [[nodiscard]] std::span<const std::size_t> left() const { return std::span(cols).first(rank); }
    [[nodiscard]] bool is_whole() const { return rank == rows.size() && rank == cols.size(); }
};

enum class RankQuestion {
    rank,
    /// The rank, and a solver unless it is 0.
    rank_and_solver,
    /// A solver if A is square and nonsingular. If it is not, the rank returned is only a lower bound.
    nonsingularity,
};

/// Empty if every prime tried was unlucky.
std::optional<Blocks> prove_rank(const std::shared_ptr<const Operand>& a, RankQuestion question, Context& context);

/// A common denominator of A11^-1 A12, or with the transposed layout of A21 A11^-1, by one solution for each vector.
/// The blocks must have a solver.
Integer border_denominator(const Matrix& a, const Blocks& blocks, Layout layout);

}  // namespace smith::detail
