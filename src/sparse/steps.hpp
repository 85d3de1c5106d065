// The steps of sparse elimination. Each returns a new block, so that the caller can go back to the old one.
#pragma once

#include <optional>
#include <vector>

#include "sparse/elimination.hpp"
#include "sparse/outlook.hpp"
#include "sparse/swept.hpp"

namespace smith::detail {

/// Takes pivots that are alone in their row or column, and drops rows and columns that repeat others up to sign.
Block prune(const Block& block, Elimination& state);
/// The same, freeing the block as soon as it can.
Block prune(Block&& block, Elimination& state);

/// Takes pivots with one more entry in their row and in their column, one after another. None if there is none.
std::optional<Block> take_leaves(const Block& block, Elimination& state);

/// If the columns of a square block add up to zero, as in a Laplacian, drops one of them; and the same for its rows.
/// That leaves a symmetric block symmetric. None if neither do.
std::optional<Block> ground(const Block& block, Elimination& state);

/// Eliminates a set of cheap pivots at once. None if fewer than `least` rows have a pivot to offer.
std::optional<Block> eliminate_independent(const Block& block, std::size_t least, Elimination& state);

/// Combines pairs of short rows so that an entry becomes the gcd of two. None if no pair helps.
std::optional<Block> combine_row_pairs(const Block& block, Elimination& state);

/// Eliminates units in a full array while entries stay below 2^bits, for bits <= 31, and the work within the
/// budget. None if none is found, or if the array does not fit.
std::optional<Block> eliminate_in_array(const Block& block, std::size_t bits, double budget, Outlook& outlook,
                                        Elimination& state);

/// The same in that very array, and what is left of it even if no unit is found.
Block eliminate_in_array(ArrayBlock block, std::size_t bits, double budget, Outlook& outlook, Elimination& state);
/// The length of its longest entry.
std::size_t entry_bits(const ArrayBlock& block, Pace pace);

}  // namespace smith::detail
