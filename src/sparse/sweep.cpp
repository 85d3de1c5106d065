// [T B; C D] ~ diag(I, D - C T^-1 B) for a triangular T with units on its diagonal.
//
// Fill destroys units, but never those of T. So a banded matrix, such as the Laplacian of a k x k grid,
// leaves a core of the size of its band, at the price of long entries.
#include "sparse/sweep.hpp"

#include <algorithm>

#include "sparse/digits.hpp"
#include "sparse/repeats.hpp"

namespace smith::detail {
namespace {

/// Back substitution, as a log. The columns keep their numbers, and the rows that stay follow them as lines.
Log substitution(const Block& block, const std::vector<OrderedRow>& order, const Indices& staying, Terms repeats) {
    Indices lines(block.rows());
    for (std::size_t k = 0; k < staying.size(); ++k) lines[staying[k]] = block.cols() + k;
    Log log;
    log.reserve(block.rows(), block.terms.size() + staying.size());
    for (auto step = order.rbegin(); step != order.rend(); ++step) {
        const Terms row = block.row(step->row);
        const auto pivot =
            std::find_if(row.begin(), row.end(), [&](const Term& t) { return t.col == step->pivot_col; });
        for (const Term& term : row) {
            if (term.col == step->pivot_col) continue;
            log.add_term(term.col, pivot == row.end() ? term.value : clearing_multiplier(term.value, pivot->value));
        }
        if (const Term& repeat = repeats[step->row]; !is_zero(repeat.value))
            log.add_term(lines[repeat.col], repeat.value);
        log.end_step(Log::Kind::shear, pivot == row.end() ? lines[step->row] : pivot->col);
    }
    return log;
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
    std::vector<Place> places;
    for (const auto [i, pivot_col] : order) {
        if (pivot_col == no_index) {
            staying.push_back(i);
        } else {
            places.push_back({i, &*std::ranges::find(block.row(i), pivot_col, &Term::col)});
        }
    }
    std::reverse(places.begin(), places.end());
    state.add_pivots(block, places);
    state.log_clearing_of_columns(block, places);
    return staying;
}

/// The free columns of what the sweep leaves, with their terms by the positions in `staying`. Frees the block's terms.
Vectors sweep_columns(Block& block, const Sweep& sweep, const Indices& staying, const Repeats& repeats,
                      Elimination& state) {
    const Log log = substitution(block, sweep.order, staying, repeats.of_rows);
    block.terms = Vector();
    return_freed_memory(real(log.bytes()));
    Vectors vectors = unit_vectors(sweep.free);
    for (Vector& vector : vectors) {
        if (const Term& repeat = repeats.of_columns[vector[0].col]; !is_zero(repeat.value)) vector.push_back(repeat);
    }
    const Replay task{.lines = block.cols() + staying.size(),
                      .first_kept = block.cols(),
                      .held_bytes = state.held_bytes,
                      .nanoseconds = sweep.cost.nanoseconds};
    state.work += sweep.cost.nanoseconds;
    const bool is_long_and_dense =
        sweep.forecast.bits >= 60 && 4 * sweep.forecast.terms > real(staying.size()) * real(vectors.size());
    return is_long_and_dense ? replay_in_digits(log, vectors, task, state.context)
                             : replay(log, std::move(vectors), task, state.context);
}

}  // namespace

Block eliminate_by_sweep(Block block, const Sweep& sweep, Elimination& state) {
    if (sweep.flips) block = transposed(block);
    const Indices staying = take_pivots(block, sweep.order, state);
    const Repeats repeats = guess_repeats(block, sweep.order, sweep.free, state.context);
    log_repeats(state.log_of_rows(block.frame), repeats.of_rows, block.row_labels);
    log_repeats(state.log_of_columns(block.frame), repeats.of_columns, block.col_labels);
    Vectors columns = sweep_columns(block, sweep, staying, repeats, state);

    // The free columns come out one by one, so they are the rows of the result.
    Block result{block.frame, {}, {}, {0}, {}};
    result.frame.is_transposed = !block.frame.is_transposed;
    for (const std::size_t i : staying) result.col_labels.push_back(block.row_labels[i]);
    std::size_t count = 0;
    for (const Vector& column : columns) count += column.size();
    state.require_more_memory(real(2 * count * sizeof(Term)));
    result.reserve(count);
    // A guess that failed has combined two lines for good.
    Mask is_kept(staying.size());
    for (std::size_t k = 0; k < columns.size(); ++k) {
        Vector column = std::move(columns[k]);
        const bool has_failed = !column.empty() && !is_zero(repeats.of_columns[sweep.free[k]].value);
        result.frame.has_mixed_columns |= has_failed && !block.frame.is_transposed;
        for (Term& term : column) {
            is_kept[term.col] = 1;
            result.terms.push_back(std::move(term));
        }
        result.end_row(block.col_labels[sweep.free[k]]);
        state.context.poll();
    }
    for (std::size_t k = 0; k < staying.size() && block.frame.is_transposed; ++k) {
        result.frame.has_mixed_columns |= is_kept[k] != 0 && !is_zero(repeats.of_rows[staying[k]].value);
    }
    result.drop_empty_columns();
    return result;
}

}  // namespace smith::detail
