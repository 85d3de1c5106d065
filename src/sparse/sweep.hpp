// Elimination of a triangular block of units that the pattern of the entries already holds.
#pragma once

#include <variant>
#include <vector>

#include "sparse/forecast.hpp"
#include "sparse/repeats.hpp"
#include "sparse/steps.hpp"

namespace smith::detail {

struct Sweep {
    /// Whether the order is one of the transposed block.
    bool flips = false;
    std::vector<OrderedRow> order{};
    /// The columns without a pivot.
    Indices free{};
    Forecast forecast{};
    /// Estimates for the sweep, and of the time for what it leaves.
    Cost cost{};
    double rest_nanoseconds = 0;

    [[nodiscard]] double total_nanoseconds() const { return cost.nanoseconds + rest_nanoseconds; }
    void describe(Archive& archive) { archive(flips, order, free, forecast, cost, rest_nanoseconds); }
};

/// The best of a few orders, if the block is not too large for them or for the memory. Takes time in proportion to the
/// nonzeros.
std::optional<Sweep> plan_sweep(const Block& block, Elimination& state);
/// Whether the sweep fits in memory, and seems to leave something that can be taken further there.
bool has_room_for_sweep(const Block& block, const Sweep& sweep, Elimination& state);

/// Whether a core of this shape, which a substitution with the terms of the block gives, is better not stored.
bool suits_withholding(const Block& block, std::size_t rows, std::size_t cols, Elimination& state);

/// How what it leaves is kept: as lists of terms, in an array that it fills in lanes, or not at all.
enum class SweptStorage { terms, array, none };
/// The last two are chosen only where they fit.
SweptStorage choose_swept_storage(const Block& block, const Sweep& sweep, const Repeats& repeats, Elimination& state);

std::variant<Block, ArrayBlock, SweptRows> eliminate_by_sweep(Block block, const Sweep& sweep, Elimination& state);

}  // namespace smith::detail
