// A sweep that leaves many short entries: a slice of the free columns goes through it in the lanes of machine words,
// and straight into the array in which elimination goes on.
#pragma once

#include <optional>

#include "sparse/elimination.hpp"

namespace smith::detail {

/// The place of a line that is left out of the result, whatever it is.
constexpr std::size_t unwanted_line = no_index - 1;

/// The vectors of a back substitution, of which all but the first are expected to give zero.
struct LaneTask {
    const Log& log;
    std::span<const Vector> vectors;
    std::size_t nonzero_vectors;
    /// For each line from `first_kept` on, its place in the result, or no_index if it is expected to be zero.
    std::size_t first_kept;
    const Indices& places;
    std::size_t nonzero_lines;
};

/// For so many vectors, of which the result has that many places.
Cost lane_cost(std::size_t terms, std::size_t lines, std::size_t vectors, double area);

/// With the lines as rows if they are no fewer than the vectors, and otherwise as columns. Empty if an expectation
/// fails, or a sum might pass 31 bits.
std::optional<Grid<std::int32_t>> replay_in_lanes(const LaneTask& task, Record record, Context& context);

}  // namespace smith::detail
