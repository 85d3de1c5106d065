// What a sweep leaves, as the back substitution that gives any of its rows.
#pragma once

#include <optional>

#include "runtime/checkpoint/checkpoint.hpp"
#include "sparse/block.hpp"
#include "sparse/log.hpp"

namespace smith::detail {

/// A block that comes as an array, with no fewer rows than columns.
struct ArrayBlock {
    /// Without terms.
    Block labels;
    Grid<std::int32_t> entries{};
};

/// Lines that seem to be zero, or to repeat others, are left out. Only rows_in_array() shows that they are.
struct SweptRows {
    /// Without terms.
    Block labels;
    /// Its lines are the columns that were swept, and from `first_row` on the rows that stayed.
    Log log;
    std::size_t first_row = 0;
    /// For each of the latter, its row here, or no_index.
    Indices places;
    /// Those that start the substitution: the unit vector of each column here, and then those that should give zero.
    Vectors vectors;
    Reservation held{};

    [[nodiscard]] std::size_t rows() const { return labels.rows(); }
    [[nodiscard]] std::size_t cols() const { return labels.cols(); }
    void count_in_ledger(Context& context) { held = context.hold(static_cast<double>(log.bytes())); }
    void describe(Archive& archive);
};

/// The rows of a block themselves, as an empty sweep leaves them.
SweptRows unswept_rows(const Block& block, Context& context);

/// Whether the columns that should be zero are checked, or have been already.
enum class ZeroColumns { checked, known };

/// These rows, transposed if they are fewer than the columns. Empty if a guess of the repeats has failed, or the
/// entries are too long for an array.
std::optional<ArrayBlock> rows_in_array(const SweptRows& swept, const Indices& rows, ZeroColumns zeros, Record record,
                                        Context& context);

}  // namespace smith::detail
