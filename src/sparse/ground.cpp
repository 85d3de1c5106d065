// A line that is minus the sum of the others becomes zero when they are added to it.
#include <algorithm>

#include "sparse/steps.hpp"

namespace smith::detail {
namespace {

void log_adding_others(Log* log, const Indices& labels, std::size_t target) {
    for (std::size_t k = 0; log != nullptr && k < labels.size(); ++k) {
        if (k == target) continue;
        log->add_term(labels[target], 1);
        log->end_step(Log::Kind::shear, labels[k]);
    }
}

}  // namespace

std::optional<Block> ground(const Block& block, Elimination& state) {
    std::vector<Integer> column_sums(block.cols());
    bool drops_column = true;
    std::size_t longest = 0;
    Pace pace(state.context);
    for (std::size_t i = 0; i < block.rows(); ++i) {
        pace.count(block.row(i).size());
        Integer sum;
        for (const Term& term : block.row(i)) {
            sum += term.value;
            column_sums[term.col] += term.value;
        }
        drops_column = drops_column && is_zero(sum);
        if (block.row(i).size() > block.row(longest).size()) longest = i;
    }
    const bool drops_row = std::ranges::all_of(column_sums, is_zero);
    if (!drops_column && !drops_row) return std::nullopt;
    if (drops_column) log_adding_others(state.log_of_columns(block.frame), block.col_labels, longest);
    if (drops_row) log_adding_others(state.log_of_rows(block.frame), block.row_labels, longest);
    Mask is_dropped_row(block.rows());
    Mask is_dropped_column(block.cols());
    is_dropped_row[longest] = drops_row ? 1 : 0;
    is_dropped_column[longest] = drops_column ? 1 : 0;
    state.require_more_memory(measure(block, state.context).bytes);
    // No column is left empty, as it has the sum zero if a row goes.
    return transposed(transposed(block, state.context, is_dropped_row), state.context, is_dropped_column);
}

}  // namespace smith::detail
