// [T B; C D] ~ diag(I, D - C T^-1 B) for a triangular T with units on its diagonal.
//
// Fill destroys units, but never those of T. So a banded matrix, such as the Laplacian of a k x k grid,
// leaves a core of the size of its band, at the price of long entries.
#include "sparse/sweep.hpp"

#include <algorithm>
#include <unordered_map>

#include "backend/parallel.hpp"
#include "core/random.hpp"

namespace smith::detail {
namespace {

/// Back substitution, as a log. The columns keep their numbers, and the rows that stay follow them as lines.
Log substitution(const Block& block, const std::vector<OrderedRow>& order, std::size_t staying) {
    Log log;
    for (auto step = order.rbegin(); step != order.rend(); ++step) {
        const Terms row = block.row(step->row);
        const auto pivot =
            std::find_if(row.begin(), row.end(), [&](const Term& t) { return t.col == step->pivot_col; });
        for (const Term& term : row) {
            if (term.col == step->pivot_col) continue;
            log.add_term(term.col, pivot == row.end() ? term.value : clearing_multiplier(term.value, pivot->value));
        }
        log.end_step(Log::Kind::shear, pivot == row.end() ? block.cols() + --staying : pivot->col);
    }
    return log;
}

/// For each column, a random combination of its entries in what the sweep leaves, modulo 2^64.
std::vector<std::uint64_t> fingerprints(const Log& log, std::size_t cols) {
    Random random(0);
    std::vector<std::uint64_t> sums(cols);
    for (std::size_t k = 0; k < log.size(); ++k) {
        const std::uint64_t weight = log[k].line < cols ? sums[log[k].line] : random.next();
        for (const Term& term : log[k].terms) {
            const std::uint64_t low = is_small(term.value) ? static_cast<std::uint64_t>(*raw(term.value))
                                                           : fmpz_get_ui(raw(term.value)) * sign(term.value);
            sums[term.col] += weight * low;
        }
    }
    return sums;
}

/// The unit vectors of the free columns. One that seems to repeat another up to sign has that subtracted, which is a
/// column operation in any case. The difference is then zero early in the sweep, and costs little.
Vectors free_vectors(const Block& block, const Indices& free, const Log& sweep, Elimination& state) {
    const std::vector<std::uint64_t> prints = fingerprints(sweep, block.cols());
    Vectors vectors = unit_vectors(free);
    std::unordered_map<std::uint64_t, std::size_t> firsts;
    Log* log = state.log_of_columns(block.frame);
    for (Vector& vector : vectors) {
        const std::size_t j = vector[0].col;
        const std::size_t first =
            prints[j] == 0 ? j : firsts.try_emplace(std::min(prints[j], -prints[j]), j).first->second;
        if (first == j) continue;
        vector.push_back({first, prints[j] == prints[first] ? -1 : 1});
        if (log == nullptr) continue;
        log->add_term(block.col_labels[j], vector[1].value);
        log->end_step(Log::Kind::shear, block.col_labels[first]);
    }
    return vectors;
}

/// No entry of a result is as large as 2^(bits - 1): the sweep of the absolute values, on all vectors at once.
std::size_t safe_bits(const Log& log, const Vectors& vectors, const Replay& task, Context& context) {
    Log sizes;
    for (std::size_t k = 0; k < log.size(); ++k) {
        for (const Term& term : log[k].terms) sizes.add_term(term.col, abs(term.value));
        sizes.end_step(log[k].kind, log[k].line);
    }
    Vector ones;
    for (const Vector& vector : vectors) ones.push_back({vector[0].col, 1});
    const Vectors bounds = replay(sizes, {ones}, task, context);
    std::size_t bits = 0;
    for (const Term& term : bounds[0]) bits = std::max(bits, bit_length(term.value));
    return bits + 1;
}

/// The same as replay(), for long and dense results. Several vectors travel as the digits of one, as a call to GMP
/// costs as much as the work on some hundred limbs.
Vectors replay_in_digits(const Log& log, const Vectors& vectors, const Replay& task, Context& context) {
    constexpr std::size_t packed_bits = 1 << 14;
    const std::size_t bits = safe_bits(log, vectors, task, context);
    const std::size_t digits = std::max<std::size_t>(1, packed_bits / bits);
    Vectors packed(ceil_div(vectors.size(), digits));
    for (std::size_t k = 0; k < packed.size(); ++k) {
        RowSum sum(task.first_kept);
        for (std::size_t v = k * digits; v < std::min((k + 1) * digits, vectors.size()); ++v)
            sum.add(vectors[v], power(2, v % digits * bits));
        packed[k] = sum.take();
    }
    packed = replay(log, std::move(packed), task, context);
    Vectors results(vectors.size());
    parallel_for(context, packed.size(), task.nanoseconds / real(packed.size()), [&](std::size_t k) {
        const Integer radix = power(2, bits);
        for (Term& term : packed[k]) {
            for (std::size_t v = k * digits; !is_zero(term.value); ++v) {
                Integer digit;
                fmpz_fdiv_r_2exp(raw(digit), raw(term.value), bits);
                if (bit_length(digit) == bits) digit -= radix;
                term.value -= digit;
                fmpz_fdiv_q_2exp(raw(term.value), raw(term.value), bits);
                if (!is_zero(digit)) results[v].push_back({term.col, std::move(digit)});
            }
        }
    });
    return results;
}

}  // namespace

Block eliminate_by_sweep(Block block, const Sweep& sweep, Elimination& state) {
    if (sweep.flips) block = transposed(block);
    // The free columns come out one by one, so they are the rows of the result.
    Block result{block.frame, {}, {}, {0}, {}};
    result.frame.is_transposed = !block.frame.is_transposed;
    std::vector<Place> places;
    for (const auto [i, pivot_col] : sweep.order) {
        if (pivot_col == no_index) result.col_labels.push_back(block.row_labels[i]);
        for (const Term& term : block.row(i)) {
            if (term.col == pivot_col) places.push_back({i, &term});
        }
    }
    std::reverse(places.begin(), places.end());
    state.add_pivots(block, places);
    state.log_clearing_of_columns(block, places);

    const Log log = substitution(block, sweep.order, result.cols());
    block.terms = Vector();
    const Vectors vectors = free_vectors(block, sweep.free, log, state);
    const Replay task{.lines = block.cols() + result.cols(),
                      .first_kept = block.cols(),
                      .held_bytes = state.held_bytes,
                      .nanoseconds = sweep.cost.nanoseconds};
    const bool is_long_and_dense =
        sweep.forecast.bits >= 60 && 4 * sweep.forecast.terms > real(result.cols()) * real(vectors.size());
    Vectors columns = is_long_and_dense ? replay_in_digits(log, vectors, task, state.context)
                                        : replay(log, vectors, task, state.context);
    state.work += sweep.cost.nanoseconds;

    std::size_t count = 0;
    for (const Vector& column : columns) count += column.size();
    state.require_more_memory(real(2 * count * sizeof(Term)));
    result.reserve(count);
    for (std::size_t k = 0; k < columns.size(); ++k) {
        Vector column = std::move(columns[k]);
        result.frame.has_mixed_columns |= vectors[k].size() > 1 && !column.empty() && !block.frame.is_transposed;
        result.terms.insert(result.terms.end(), std::make_move_iterator(column.begin()),
                            std::make_move_iterator(column.end()));
        result.end_row(block.col_labels[sweep.free[k]]);
        state.context.poll();
    }
    result.drop_empty_columns();
    return result;
}

}  // namespace smith::detail
