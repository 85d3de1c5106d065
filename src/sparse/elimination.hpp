// What the steps of sparse elimination share: the pivots, the logs, and the count of work and memory.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "cost/operations.hpp"
#include "runtime/checkpoint/checkpoint.hpp"
#include "sparse/reduce.hpp"
#include "sparse/row_sum.hpp"

namespace smith::detail {

/// An entry of a block.
struct Place {
    std::size_t row = 0;
    const Term* term = nullptr;
};

/// -x / pivot, which must be an integer.
inline Integer clearing_multiplier(const Integer& x, const Integer& pivot) {
    if (is_small(x) && is_unit(pivot)) return -*raw(x) * *raw(pivot);
    return -exact_quotient(x, pivot);
}

/// That of the step that clears the row or column of a pivot with this stored value.
inline Log::Kind shear_kind(const Frame& frame, const Integer& value) {
    return is_unit(frame.scale) && is_unit(value) ? Log::Kind::unit_shear : Log::Kind::shear;
}

struct Elimination {
    Context& context;
    Goal goal;
    Logs logs;
    std::vector<Pivot> pivots{};
    /// Estimated nanoseconds so far. Counted, not timed, so that every run makes the same choices.
    double work = 0;
    CoreMemory cores{};
    /// What the ledger has beside the component at hand and the logs, and so will have beside its core.
    double bytes_beside = 0;
    /// Of the pivots and the logs.
    Reservation held{};
    /// In a checkpoint: what names this reduction, and the records of its steps since it was last saved as a whole.
    Hash key{};
    std::vector<Record> step_records{};

    /// The log of the rows, or the columns, of a block in this frame; null if it is not kept.
    Log* log_of_rows(const Frame& frame) { return kept(frame.is_transposed ? logs.columns : logs.rows); }
    Log* log_of_columns(const Frame& frame) { return kept(frame.is_transposed ? logs.rows : logs.columns); }

    /// Leaves the logs to the caller.
    void add_pivot(const Block& block, std::size_t row, std::size_t col, const Integer& value);
    /// Adds pivots of which no row meets the column of an earlier one, and logs the clearing of their rows.
    void add_pivots(const Block& block, std::span<const Place> places);
    /// Logs the clearing of their columns as well. Each must divide its column.
    void log_clearing_of_columns(const Block& block, std::span<const Place> places);

    /// A point to go back to.
    struct Mark {
        std::size_t pivots, row_steps, column_steps;
    };
    [[nodiscard]] Mark mark() const;
    void go_back(const Mark& mark);
    /// Brings `held` up to date, with room for them to move as they grow.
    void count_logs();
    [[nodiscard]] bool has_room_for(double more_bytes);
    /// Throws PastLimit unless it has.
    void require_more_memory(double more_bytes);
    /// Whether so many bytes will fit once this component has been freed.
    [[nodiscard]] bool fits_afterwards(double bytes) const;

    /// For the progress of a long step that begins now, and depends on these inputs.
    template <class... Inputs>
    Record record_of_step(RecordKind kind, const Inputs&... inputs) {
        Record record(context, kind, key, inputs...);
        if (record.is_active()) step_records.push_back(record);
        return record;
    }
    /// What steps change.
    void describe(Archive& archive);

    /// Accounts for a step's passes over a block.
    void count_passes(const Block& block) {
        work += sparse_work::pass(block.terms.size(), block.rows() + block.cols());
        context.poll();
    }

private:
    static Log* kept(std::optional<Log>& log) { return log ? &*log : nullptr; }
};

/// A block with the frame and columns of `block`, whose row i is what write_row(i, sum) adds up. If that returns false
/// the row is copied. Works on all threads.
Block rewrite_rows(const Block& block, Elimination& state, const std::function<bool(std::size_t, RowSum&)>& write_row);

}  // namespace smith::detail
