// Every cutoff, with the reason for its value. None affects an answer.
#pragma once

#include <cstddef>

namespace smith::detail {

struct Tuning {
    /// Estimated nanoseconds of work below which a loop stays on one thread.
    double parallel_nanoseconds = 20e3;

    /// Triangular substitution uses matrix products for more columns than this.
    std::size_t substitution_columns = 32;
    /// Column j of a compact multiplier stays below this times n ||A|| s_j: the bound of Birmpilis, Labahn and
    /// Storjohann. A multiplier that misses it is drawn again, at most multiplier_draws times.
    std::size_t multiplier_bound = 420;
    std::size_t multiplier_draws = 32;
    /// Multipliers and kernels are reduced up to this many rows and columns, and up to this value of
    /// side^3 (limbs of a minor)^1.5, which is that of a 64 x 64 matrix of 64-bit entries.
    std::size_t reduced_side = 64;
    double reduced_work = 1.4e8;
    std::size_t reduction_sweeps = 40;

    /// Up to this many places, a matrix or component goes straight to the dense code.
    double sparse_least_area = 100;
    /// The share of nonzeros up to which a matrix takes the sparse route.
    double sparse_input_density = 0.125;
    /// The share of nonzeros from which elimination moves to an array of words.
    double sparse_word_density = 0.04;
    /// The share of nonzeros past which rounds on lists of terms cost more than they save.
    double sparse_round_density = 0.25;
    /// The cheapest share of the pivots on offer that one round may take.
    double sparse_round_share = 0.1;
    /// How much of the dense code's time elimination may spend without a gain.
    double sparse_patience = 0.25;
};

}  // namespace smith::detail
