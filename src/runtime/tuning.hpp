// The switches and cutoffs that tests and benchmarks turn, each with its reason. None affects an answer. Choices that
// weigh one time against another come from cost/model.hpp instead.
// The measurements are from two processors of an AMD Zen 3 with the AVX2 kernels, and of a Xeon with AVX-512.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "runtime/routes.hpp"

namespace smith::detail {

/// Whether a route is taken where the planner has the choice, and it fits in memory.
enum class Choice : std::uint8_t { if_cheapest, always, never };

struct Tuning {
    EnumMap<Route, Choice> routes;

    /// Estimated nanoseconds of work below which a loop stays on one thread.
    double parallel_nanoseconds = 20e3;

    /// A matrix with fewer entries is not divided among ranks: each takes all of it.
    std::size_t least_divided_entries = 10000;

    /// Triangular substitution uses matrix products for more columns than this.
    std::size_t substitution_columns = 32;
    /// Column j of a compact multiplier stays below this times n ||A|| s_j: the bound of Birmpilis, Labahn and
    /// Storjohann. A multiplier that misses it is drawn again, at most multiplier_draws times.
    std::size_t multiplier_bound = 420;
    std::size_t multiplier_draws = 32;
    /// Up to this order a sparse matrix whose multiplier misses that bound takes the dense route.
    std::size_t bounded_sparse_order = 2000;
    /// Multipliers and kernels are reduced up to this many rows and columns, and up to this value of
    /// side^3 (limbs of a minor)^1.5, which is that of a 64 x 64 matrix of 64-bit entries.
    std::size_t reduced_side = 64;
    double reduced_work = 1.4e8;
    std::size_t reduction_passes = 40;
    /// Past this order, those of a nonsingular matrix with a long last factor are not: at order 60 reduction took 13
    /// times as long as the rest, for 1% of the longest entry and 15% of the mean.
    std::size_t reduced_order = 32;
    /// The reduction of a kernel may take this long, however quick the rest is.
    double free_reduction_nanoseconds = 50e6;
    /// In a smaller matrix, fraction-free elimination is as fast on long lines as a border is.
    std::size_t least_bordered_side = 8;

    /// Up to this many places, a matrix or component goes straight to the dense code.
    double sparse_least_area = 100;
    /// The share of nonzeros up to which a matrix takes the sparse route.
    double sparse_input_density = 0.125;
    /// The share of nonzeros from which elimination moves to a full array.
    double sparse_array_density = 0.04;
    /// The share of nonzeros past which rounds on lists of terms cost more than they save.
    double sparse_round_density = 0.25;
    /// The cheapest share of the pivots on offer that one round may take.
    double sparse_round_share = 0.1;
    /// A sweep that leaves entries up to this long is expected to leave units too.
    std::size_t sweep_short_bits = 22;
    /// A sweep of so few free columns costs less than guessing its repeats.
    std::size_t unguessed_columns = 4;
    /// A panel of the array has one row in this many, so that finding its pivots costs about as much as applying them.
    std::size_t rows_per_panel_row = 16;
    std::size_t least_panel_rows = 48;
    /// A full array with more columns goes to the dense code as it is. Going on to 31-bit entries made the cores of
    /// boundary maps a fifth narrower, and twice as slow.
    std::size_t thin_array = 256;
    /// Of a very tall core, so many rows are eliminated over Z. Fewer offer fewer units, and leave a wider core.
    double sampled_rows_per_column = 3;
    /// A side of a core is trimmed if it has this many lines beyond twice the rank.
    std::size_t untrimmed_lines = 64;
    /// Up to this many orders are brought into a chain by the dense code, whose multipliers are the shorter.
    std::size_t dense_chain_orders = 1500;
    /// A generator with fewer terms is not worth shortening.
    std::size_t short_generator_terms = 16;
    /// How much of the dense code's time elimination may spend without a gain.
    double sparse_patience = 0.25;

    /// A smaller block keeps to its integer core, which takes a few milliseconds.
    std::size_t least_coreless_order = 500;
    /// The share of the integer core's time that a trial of another route may take.
    double coreless_trial_share = 0.03;
    /// The bound by products aims to be this much too large. Below 1, it proves the determinant with no residue.
    double iteration_gap = 0.4;

    /// Boundary maps with fewer entries go to elimination without coreductions.
    std::size_t least_coreduced_entries = 20000;

    /// The Howell form first eliminates on units, if an eighth of the side is this many columns that all have one.
    std::size_t least_leading_units = 8;

    /// The largest tile of a product of doubles: wide enough to hide BLAS's packing, small enough to poll often.
    std::size_t tile_height = 1024;
    std::size_t tile_width = 256;
    /// With this few rows dgemm spends its time repacking the other operand, and the own kernel is faster.
    std::size_t few_rows = 6;
    /// A smaller product is done before dgemm has set up its buffers.
    double least_blas_multiplications = 2000;

    /// Rows in a panel of the elimination. Panels run mostly on one thread, so they grow only with the matrix.
    [[nodiscard]] static std::size_t elimination_block(std::size_t rows) { return rows < 1500 ? 96 : 192; }

    /// With short entries, fraction-free elimination takes square matrices up to this order without asking the model.
    /// With 8-bit entries it is the faster up to about 25, and with many factors up to about 15.
    std::size_t direct_limit = 20;
    // The planner's weights for what it cannot know yet. `bench_survey 1 40 weights` halves and doubles each: on a
    // Zen 5 no such change gained 1% in the mean, and single matrices lost up to 3.6 times.
    /// Should more solutions be needed, each costs lifting by residues as much as the first, and blocks far less.
    double risk_of_more = 1.4;
    /// A tail finishes the factors at its primes, which more primes and conditioning do not.
    double unfinished_weight = 2;
    /// The share of a tail's cost that a batch takes off it: as a rule, and at least.
    double usual_share_saved = 0.5;
    double least_share_saved = 0.1;

    /// Where lifting starts its search for a prime. 32 products modulo 16381 just fit a 32-bit sum.
    std::size_t lifting_prime_bound = 1 << 14;
    /// Unlucky primes, or restarts of the published method, before a route takes over that cannot be unlucky.
    std::size_t most_failures = 64;
    /// Random combinations of a solution in which its denominator is sought. Each misses a prime q once in q.
    std::size_t probes = 12;
    /// Into how many digits lifting by residues cuts an entry; 0 takes the cheapest number.
    std::size_t residue_planes = 0;
    /// Tests lower this to force the reconstruction that needs no guess.
    std::size_t most_guessed_digits = SIZE_MAX;

    /// Conditioning keeps this many times the bits that the mean small singular value needs, and starts again if that
    /// is too few. Where their logarithms fall evenly the smallest needs twice the mean, and the error bound a half
    /// more.
    double conditioning_precision = 3;
    /// Conditioning gives up after this share of the time that determinants modulo primes would take.
    double conditioning_patience = 1;

    /// Rows and columns of a projection beyond the factors sought, against misses at small primes.
    std::size_t spare_vectors = 8;
    /// Solutions that share a matrix denominator; 0 takes the cheapest number, which may be none.
    std::size_t block_vectors = 0;
    /// From this value of order^3 (bits of the determinant), residues invert a matrix denominator faster than Bareiss's
    /// elimination does.
    double modular_denominator_work = 1.2e7;
    /// The digits of a block that stay while its matrix denominator is sought; by default those it is likely to need.
    std::optional<std::size_t> kept_digits;
    /// Columns in the first batch; 0 leaves that to the planner.
    std::size_t first_batch = 0;

    /// Solving for this many rows or columns outside a block costs about as much as its massager.
    std::size_t thin_border = 16;
    /// So many lines of a border are copied at once. Their products hide the conversion of the other operand.
    std::size_t border_band = 2048;
    /// How many generators the pairing that proves a rank takes; by default the cheapest number.
    std::optional<std::size_t> paired_generators;
};

}  // namespace smith::detail
