// Proved answers about a dense matrix of any shape and rank. Among several ranks a large one is divided, and each
// rank gets the answer.
#pragma once

#include <optional>
#include <string_view>

#include "arith/divided.hpp"
#include "base/shape.hpp"
#include "runtime/context.hpp"
#include "smith/form.hpp"
#include "smith/massager.hpp"
#include "smith/solve.hpp"

namespace smith::detail {

/// A nonsingular block whose order is the rank, with its rows and columns ascending.
RankBlock full_rank_block(const Divided& a, Context& context);
/// If `block` is given, it gets such a block, from the same proof of the rank.
SmithForm dense_smith_form(const Divided& a, Context& context, RankBlock* block = nullptr);

// These three take a square matrix.
Integer dense_determinant(const Divided& a, Context& context);
bool dense_is_unimodular(const Divided& a, Context& context);
/// Throws SingularMatrix.
Massager dense_massager(const Divided& a, Context& context);
[[noreturn]] void refuse_singular_massager();

/// One X with a X = b, or none. a and b must have the same number of rows.
std::optional<RationalMatrix> dense_solve(const Divided& a, const Matrix& b, Context& context);
/// a^-1 b for a nonsingular a. Throws ResourceError, naming `what`, before it starts on one that cannot fit.
RationalMatrix solve_within_memory(const Matrix& a, const Matrix& b, std::string_view what, Context& context);

}  // namespace smith::detail
