// The driver for square matrices: picks the route and returns only what is proved.
#pragma once

#include <optional>

#include "certify/rank.hpp"
#include "core/context.hpp"
#include "massager/outcome.hpp"

namespace smith::detail {

/// The matrix, read for the modular routes, and its proved blocks.
struct Prepared {
    std::shared_ptr<const Operand> operand;
    Blocks blocks;
};

/// Empty if the direct route is to be taken instead. The matrix must outlive the result.
std::optional<Prepared> prepare(const Matrix& a, RankQuestion question, Context& context);

/// By the method that the options name.
Outcome analyse_nonsingular(Solver& solver, Wanted wanted, Context& context);

/// Throws InputError unless a is square and nonsingular.
Massager compute_massager(const Matrix& a, Context& context);

/// The least memory that the modular routes need for this shape, the matrix included, in bytes.
double dense_memory(std::size_t rows, std::size_t cols);

}  // namespace smith::detail
