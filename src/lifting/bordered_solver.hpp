// Solving with a matrix in which a few rows and columns hold all the long entries.
#pragma once

#include "lifting/solver.hpp"

namespace smith::detail {

/// Lines outside which all entries are short.
struct LongCover {
    Indices rows, cols;
};

/// A solver for the same undivided matrix, which lifts only with a block of its short entries. `whole` gives the prime
/// and the determinant, and comes back itself if those entries are all zero modulo its prime.
std::shared_ptr<Solver> with_long_border(std::shared_ptr<Solver> whole, const LongCover& cover, Context& context);

}  // namespace smith::detail
