#include "sparse/repeats.hpp"

#include <bit>
#include <cstdint>

#include "backend/parallel.hpp"
#include "cost/operations.hpp"

namespace smith::detail {
namespace {

using Prints = std::vector<std::uint64_t>;

std::uint64_t low_word(const Integer& x) {
    return is_small(x) ? static_cast<std::uint64_t>(*raw(x)) : fmpz_get_ui(raw(x)) * sign(x);
}

std::uint64_t pivot_value(Terms row, std::size_t pivot_col) {
    for (const Term& term : row) {
        if (term.col == pivot_col) return low_word(term.value);
    }
    return 0;
}

/// A pass in the order of a sweep misses the cache at each row. `near` and `far` are positions in it that are to come.
/// GCC would drop a call that only prefetches.
[[gnu::always_inline]] inline void prefetch_rows(const Block& block, const std::vector<OrderedRow>& order,
                                                 std::size_t near, std::size_t far) {
    if (far >= order.size()) return;
    __builtin_prefetch(&block.starts[order[far].row]);
    __builtin_prefetch(&block.row(order[near].row).front());
    __builtin_prefetch(&block.row(order[near].row).back());
}
constexpr std::size_t rows_ahead = 8;

/// What the sweep leaves, times a random column.
Prints prints_of_rows(const Block& block, const std::vector<OrderedRow>& order, const Indices& free) {
    Random random(1);
    Prints values(block.cols());
    Prints prints(block.rows());
    for (const std::size_t j : free) values[j] = random.next();
    for (std::size_t k = 0; k < order.size(); ++k) {
        prefetch_rows(block, order, k + rows_ahead, k + 2 * rows_ahead);
        const auto [i, pivot_col] = order[k];
        std::uint64_t sum = 0;
        for (const Term& term : block.row(i)) sum += low_word(term.value) * values[term.col];
        if (pivot_col == no_index) {
            prints[i] = sum;
        } else {
            values[pivot_col] = -sum * pivot_value(block.row(i), pivot_col);
        }
    }
    return prints;
}

/// A random row times it. The pivots' columns end as zero.
Prints prints_of_columns(const Block& block, const std::vector<OrderedRow>& order) {
    Random random(2);
    Prints prints(block.cols());
    for (std::size_t k = order.size(); k-- > 0;) {
        if (k >= 2 * rows_ahead) prefetch_rows(block, order, k - rows_ahead, k - 2 * rows_ahead);
        const OrderedRow& step = order[k];
        const Terms row = block.row(step.row);
        const std::uint64_t weight =
            step.pivot_col == no_index ? random.next() : -prints[step.pivot_col] * pivot_value(row, step.pivot_col);
        for (const Term& term : row) prints[term.col] += weight * low_word(term.value);
    }
    return prints;
}

Vector match(const Prints& prints, const Indices& lines, Indices& distinct) {
    Vector repeats(prints.size());
    Indices table(std::bit_ceil(lines.size() + lines.size() / 2 + 1), no_index);
    for (const std::size_t line : lines) {
        const std::uint64_t print = prints[line];
        if (print == 0) continue;
        std::size_t at = Random(std::min(print, -print)).next() & (table.size() - 1);
        while (table[at] != no_index && prints[table[at]] != print && prints[table[at]] != -print)
            at = (at + 1) & (table.size() - 1);
        if (table[at] == no_index) {
            table[at] = line;
            distinct.push_back(line);
        } else {
            repeats[line] = {table[at], prints[table[at]] == print ? -1 : 1};
        }
    }
    return repeats;
}

}  // namespace

Repeats guess_repeats(const Block& block, const std::vector<OrderedRow>& order, const Indices& free, Context& context) {
    Indices staying;
    for (const OrderedRow& step : order) {
        if (step.pivot_col == no_index) staying.push_back(step.row);
    }
    if (free.size() <= context.tuning.unguessed_columns)
        return {Vector(block.rows()), Vector(block.cols()), staying, free};
    Repeats repeats;
    parallel_for(context, 2, sparse_work::pass(block.terms.size(), 0), [&](std::size_t side) {
        if (side == 0) repeats.of_rows = match(prints_of_rows(block, order, free), staying, repeats.rows_left);
        if (side == 1) repeats.of_columns = match(prints_of_columns(block, order), free, repeats.cols_left);
    });
    return repeats;
}

}  // namespace smith::detail
