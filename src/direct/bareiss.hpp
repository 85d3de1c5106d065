// Bareiss's fraction-free elimination: exact, with no set-up, and with no entry longer than a minor.
#pragma once

#include <optional>

#include "base/shape.hpp"
#include "runtime/context.hpp"
#include "smith/solve.hpp"

namespace smith::detail {

struct Triangularised {
    RankBlock block;
    /// With the block's rows and columns first, in its order. For i < rank and j >= i, the entries (i, j) and (j, i)
    /// are minors of order i + 1, and (i, i) is the leading one.
    Matrix minors;
    /// 0 unless the matrix is square and nonsingular.
    Integer determinant;
};

/// For any shape and rank.
Triangularised triangularise(Matrix a, Context& context);

/// A^-1 B in lowest terms, for a square A. Empty if it is singular.
std::optional<RationalMatrix> fraction_free_solve(const Matrix& a, const Matrix& b, Context& context);

}  // namespace smith::detail
