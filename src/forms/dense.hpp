// Proved invariants of a dense matrix of any shape and rank.
#pragma once

#include <optional>

#include "core/context.hpp"
#include "core/shape.hpp"
#include "massager/nonsingular.hpp"
#include "smith/form.hpp"
#include "smith/solve.hpp"

namespace smith::detail {

/// The rows and columns of a nonsingular block whose size is the rank. They are distinct, in no promised order.
struct FullRankBlock {
    Indices rows;
    Indices cols;
};

FullRankBlock full_rank_block(const Matrix& a, Context& context);
SmithForm dense_smith_form(const Matrix& a, Context& context);
/// a must be square.
Integer dense_determinant(const Matrix& a, Context& context);
/// a must be square.
bool dense_is_unimodular(const Matrix& a, Context& context);
/// One X with a X = b, or none. a and b must have the same number of rows.
std::optional<RationalMatrix> dense_solve(const Matrix& a, const Matrix& b, Context& context);

}  // namespace smith::detail
