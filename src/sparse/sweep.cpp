// [T B; C D] ~ diag(I, D - C T^-1 B) for a triangular T with units on its diagonal.
//
// Fill destroys units, but never those of T. So a banded matrix, such as the Laplacian of a k x k grid,
// leaves a core of the size of its band, at the price of long entries.
#include "sparse/sweep.hpp"

#include <algorithm>

#include "sparse/digits.hpp"
#include "sparse/records.hpp"

namespace smith::detail {
namespace {

/// The columns keep their numbers, and the rows that stay follow them as lines.
Log substitution(const Block& block, const std::vector<OrderedRow>& order, const Indices& staying, Terms repeats,
                 Pace pace) {
    Indices lines(block.rows());
    for (std::size_t k = 0; k < staying.size(); ++k) lines[staying[k]] = block.cols() + k;
    Vector earlier_lines(staying.size());
    for (std::size_t k = 0; k < staying.size(); ++k)
        earlier_lines[k] = {lines[repeats[staying[k]].col], repeats[staying[k]].value};
    const auto equation = [&](std::size_t k) -> Equation {
        const auto [i, pivot_col] = order[order.size() - 1 - k];
        if (pivot_col != no_index) return {pivot_col, block.row(i), true};
        const Term& earlier = earlier_lines[lines[i] - block.cols()];
        return {lines[i], block.row(i), false, is_zero(earlier.value) ? nullptr : &earlier};
    };
    return Log::substitution(order.size(), equation, pace);
}

void log_repeats(Log* log, Terms repeats, const Indices& labels) {
    for (std::size_t k = 0; k < repeats.size() && log != nullptr; ++k) {
        if (is_zero(repeats[k].value)) continue;
        log->add_term(labels[k], repeats[k].value);
        log->end_step(Log::Kind::shear, labels[repeats[k].col]);
    }
}

/// Adds the pivots, and returns the other rows.
Indices take_pivots(const Block& block, const std::vector<OrderedRow>& order, Elimination& state) {
    Indices staying;
    std::vector<OrderedRow> leading;
    for (const OrderedRow& step : order) {
        if (step.pivot_col == no_index) {
            staying.push_back(step.row);
        } else {
            leading.push_back(step);
        }
    }
    std::vector<Place> places(leading.size());
    Pace(state.context).each(places.size(), 2 * block.terms.size(), [&](std::size_t k) {
        const auto [i, pivot_col] = leading[leading.size() - 1 - k];
        places[k] = {i, &*std::ranges::find(block.row(i), pivot_col, &Term::col)};
    });
    state.add_pivots(block, places);
    state.log_clearing_of_columns(block, places);
    return staying;
}

/// The vectors that start the back substitution of these free columns.
Vectors starting_vectors(const Indices& free, const Repeats& repeats) {
    Vectors vectors = unit_vectors(free);
    for (Vector& vector : vectors) {
        if (const Term& repeat = repeats.of_columns[vector[0].col]; !is_zero(repeat.value)) vector.push_back(repeat);
    }
    return vectors;
}

SweptRows swept_rows(const Block& block, const Sweep& sweep, const Indices& staying, const Repeats& repeats, Log log) {
    Indices free = repeats.cols_left;
    std::ranges::set_difference(sweep.free, repeats.cols_left, std::back_inserter(free));
    SweptRows swept{{block.frame, {}, {}, {0}, {}},
                    std::move(log),
                    block.cols(),
                    Indices(staying.size(), no_index),
                    starting_vectors(free, repeats)};
    Block& labels = swept.labels;
    // The rows that are left stand in the order of those that stay.
    for (std::size_t k = 0; k < staying.size() && labels.rows() < repeats.rows_left.size(); ++k) {
        if (staying[k] != repeats.rows_left[labels.rows()]) continue;
        swept.places[k] = labels.rows();
        labels.row_labels.push_back(block.row_labels[staying[k]]);
    }
    for (const std::size_t j : repeats.cols_left) labels.col_labels.push_back(block.col_labels[j]);
    return swept;
}

/// From the free columns of what the sweep leaves, with their terms by the positions in `staying`.
Block block_of_columns(Vectors columns, const Block& block, const Sweep& sweep, const Indices& staying,
                       const Repeats& repeats, Elimination& state) {
    // The free columns come out one by one, so they are the rows of the result.
    Block result{block.frame, {}, {}, {0}, {}};
    result.frame.is_transposed = !block.frame.is_transposed;
    for (const std::size_t i : staying) result.col_labels.push_back(block.row_labels[i]);
    Indices labels;
    Indices sizes;
    std::size_t bytes = 0;
    for (std::size_t k = 0; k < columns.size(); ++k) {
        labels.push_back(block.col_labels[sweep.free[k]]);
        sizes.push_back(columns[k].size());
        bytes += sizeof(Term) * columns[k].size();
        // A guess that failed has combined two lines for good.
        const bool has_failed = !columns[k].empty() && !is_zero(repeats.of_columns[sweep.free[k]].value);
        result.frame.has_mixed_columns |= has_failed && !block.frame.is_transposed;
    }
    state.require_more_memory(real(2 * bytes));
    result.fill_rows(labels, sizes, state.context, [&](std::size_t k, std::span<Term> row) {
        Vector column = std::move(columns[k]);
        std::move(column.begin(), column.end(), row.begin());
    });
    const Mask is_kept = result.drop_empty_columns(state.context);
    for (std::size_t k = 0; k < staying.size() && block.frame.is_transposed; ++k) {
        result.frame.has_mixed_columns |= is_kept[k] != 0 && !is_zero(repeats.of_rows[staying[k]].value);
    }
    return result;
}

}  // namespace

std::variant<Block, ArrayBlock, SweptRows> eliminate_by_sweep(Block block, const Sweep& sweep, Elimination& state) {
    Context& context = state.context;
    const Phase phase(context, "sweep");
    if (sweep.flips) block = transposed(block, context);
    const Indices staying = take_pivots(block, sweep.order, state);
    const Repeats repeats = guess_repeats(block, sweep.order, sweep.free, context);
    log_repeats(state.log_of_rows(block.frame), repeats.of_rows, block.row_labels);
    log_repeats(state.log_of_columns(block.frame), repeats.of_columns, block.col_labels);

    const SweptStorage storage = choose_swept_storage(block, sweep, repeats, state);
    const bool is_in_lanes = storage == SweptStorage::array;
    const bool is_long_and_dense =
        sweep.forecast.bits >= 60 && 4 * sweep.forecast.terms > real(staying.size()) * real(sweep.free.size());
    const auto record_of = [&](RecordKind kind) {
        return state.record_of_step(kind, block, sweep.order, sweep.free, is_long_and_dense, staying, repeats.of_rows,
                                    repeats.of_columns);
    };
    Record record = record_of({"sweep", 3});
    const Record of_lanes = is_in_lanes ? record_of({"sweep in lanes", 1}) : record;
    SweptRows swept =
        swept_rows(block, sweep, staying, repeats, substitution(block, sweep.order, staying, repeats.of_rows, context));
    const Log& log = swept.log;
    block.terms = Vector();
    state.count_logs();
    swept.count_in_ledger(context);
    return_freed_memory(real(log.bytes()));
    if (storage == SweptStorage::none) return swept;
    state.work += sweep.cost.nanoseconds;
    if (auto array = is_in_lanes
                         ? rows_in_array(swept, index_range(0, swept.rows()), ZeroColumns::checked, of_lanes, context)
                         : std::nullopt) {
        context.record_step([&] { return "a sweep leaves an array of " + shape_text(array->labels); });
        return *std::move(array);
    }
    const Replay task{.lines = block.cols() + staying.size(),
                      .first_kept = block.cols(),
                      .nanoseconds = sweep.cost.nanoseconds,
                      .record = &record};
    Vectors vectors = starting_vectors(sweep.free, repeats);
    vectors = is_long_and_dense ? replay_in_digits(log, vectors, task, context)
                                : replay(log, std::move(vectors), task, context);
    return block_of_columns(std::move(vectors), block, sweep, staying, repeats, state);
}

}  // namespace smith::detail
