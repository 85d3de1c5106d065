// The route for small matrices: fraction-free elimination, with no threads and no set-up.
#pragma once

#include <optional>
#include <vector>

#include "core/context.hpp"
#include "core/shape.hpp"
#include "smith/massager.hpp"

namespace smith::detail {

/// What Bareiss's elimination shows of a matrix of any shape.
struct Minors {
    std::size_t rank = 0;
    /// The first `rank` of each select a nonsingular block.
    Indices rows, cols;
    /// 0 unless the matrix is square and nonsingular.
    Integer determinant;
    /// A multiple of each nonzero invariant factor; but for the last, if the determinant is not 0.
    Integer multiple = 1;
};

Minors fraction_free_minors(const Matrix& a, Context& context);

/// The invariant factors above 1, ascending.
std::vector<Integer> direct_torsion(const Matrix& a, const Minors& minors, Context& context);

/// Empty if the square matrix is singular.
std::optional<Massager> direct_massager(const Matrix& a, Context& context);

}  // namespace smith::detail
