// Finding a triangular block of units in the pattern of the entries alone.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "sparse/block.hpp"

namespace smith::detail {

struct OrderedRow {
    std::size_t row = 0;
    /// no_index for a row that stays.
    std::size_t pivot_col = no_index;
};

/// A row with one open column, and a unit there, is a pivot's. Where there is none, a column is made free: which one
/// decides how many are, and how dense and long the rest becomes. No rule is the best on all matrices.
enum class Rule {
    /// All but a unit of the row with the fewest open columns. This spreads like a wave.
    shortest_row,
    /// The next in the input, long columns first. Programs often list cells or nodes in a good order.
    next_column,
    /// The one whose rows have the most closed columns.
    most_enclosed,
};
inline constexpr std::array all_rules{Rule::shortest_row, Rule::next_column, Rule::most_enclosed};

/// Where the nonzeros of a block are, by rows and by columns, in a quarter of the room.
class Pattern {
public:
    using Index = std::uint32_t;
    static constexpr std::size_t longest_side = UINT32_MAX;

    Pattern(const Block& block, Pace pace);
    [[nodiscard]] std::span<const Index> row(std::size_t i) const { return part(cols_, block_.starts, i); }
    [[nodiscard]] std::span<const Index> column(std::size_t j) const { return part(rows_, column_starts_, j); }
    /// Whether the k-th entry of row i is 1 or -1.
    [[nodiscard]] bool has_unit(std::size_t i, std::size_t k) const {
        return is_unit_row_[i] != 0 || is_unit(block_.row(i)[k].value);
    }
    [[nodiscard]] const Block& block() const { return block_; }

private:
    static std::span<const Index> part(const std::vector<Index>& all, const Indices& starts, std::size_t k) {
        return {all.data() + starts[k], starts[k + 1] - starts[k]};
    }

    const Block& block_;
    Indices column_starts_;
    std::vector<Index> cols_, rows_;
    /// Whether it has units alone, which spares a look at its terms.
    Mask is_unit_row_;
};

/// An order of the rows in which each meets only free columns, the columns of earlier pivots and its own pivot.
/// The task takes time in proportion to the nonzeros.
Resumable order_rows(const Pattern& pattern, Rule rule, std::vector<OrderedRow>& order);

}  // namespace smith::detail
