// Elimination of a triangular block of units that the pattern of the entries already holds.
#pragma once

#include <vector>

#include "sparse/steps.hpp"

namespace smith::detail {

/// An order of the rows in which each meets only free columns, the columns of earlier pivots and its own pivot.
struct Sweep {
    struct Step {
        std::size_t row = 0;
        /// no_index for a row that stays.
        std::size_t pivot_col = no_index;
    };
    std::vector<Step> steps;
    std::size_t pivot_count = 0;
    /// Estimates of the length of the entries that remain, and of the time and memory to compute them.
    std::size_t bits = 0;
    double nanoseconds = 0;
    double bytes = 0;
};

/// Takes time in proportion to the nonzeros.
Sweep plan_sweep(const Block& block, Elimination& state);
Block eliminate_by_sweep(const Block& block, const Sweep& sweep, Elimination& state);

}  // namespace smith::detail
