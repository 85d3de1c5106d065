// A system with many right sides, of which some may have no solution.
#pragma once

#include "abelian/elements.hpp"
#include "smith/solve.hpp"

namespace smith::detail {

/// Each side as a combination of the columns of a, with weights in the ring.
Expressions solve_sides(MatrixView a, const Vectors& sides, const Ring& ring, Context& context);

/// With a solution of that length in each row.
Solutions solutions_in_rows(Expressions found, std::size_t length, Context& context);

}  // namespace smith::detail
