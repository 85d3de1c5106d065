// Choosing pivots for the full array on a copy of a few of its rows.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/grid.hpp"
#include "runtime/checkpoint/archive.hpp"
#include "runtime/context.hpp"

namespace smith::detail {

/// Estimates of a line of the array, which only steer the choice of pivots, and a bound.
struct Line {
    /// The sum of the squares.
    float weight = 0;
    /// At least the largest absolute value; kept for rows only.
    std::int32_t bound = 0;
    bool has_unit = false;

    void describe(Archive& archive) { archive(weight, bound, has_unit); }
};

struct Panel {
    struct Pivot {
        std::size_t row, col;
        /// The largest absolute value in its row.
        double bound;
    };
    std::vector<Pivot> pivots;
    /// Row k is that of pivot k once the earlier ones are eliminated.
    Grid<double> rows;
};

/// How many of so many rows a panel should take.
std::size_t panel_rows(std::size_t rows, const Tuning& tuning);

/// Units among the `count` lightest rows, as long as those stay light and their entries below `limit` <= 2^31.
Panel choose_panel(View<const std::int32_t> entries, std::span<const Line> rows, std::span<const Line> cols,
                   std::size_t count, double limit, Context& context);

}  // namespace smith::detail
