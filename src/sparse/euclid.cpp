// Makes pivots where there are none: [s t; -b/g a/g] [a; b] = [g; 0] for g = gcd(a, b) = s a + t b.
// The 2 x 2 matrix has determinant 1.
#include <algorithm>

#include "sparse/steps.hpp"

namespace smith::detail {
namespace {

struct RowPair {
    double cost = 0;
    /// Two terms of one column, whose `col` names a row.
    const Term* first = nullptr;
    const Term* second = nullptr;
};

/// Among the lightest rows of a column, the two with the least gcd, if that is smaller than any entry there.
std::optional<RowPair> best_pair(Terms column, const Indices& row_weights) {
    constexpr std::size_t most_tried = 4;
    std::vector<const Term*> terms;
    Integer least = abs(column.front().value);
    for (const Term& term : column) {
        terms.push_back(&term);
        if (fmpz_cmpabs(raw(term.value), raw(least)) < 0) least = abs(term.value);
    }
    std::stable_sort(terms.begin(), terms.end(),
                     [&](auto* a, auto* b) { return row_weights[a->col] < row_weights[b->col]; });
    std::optional<RowPair> best;
    for (std::size_t second = 1; second < std::min(most_tried, terms.size()); ++second) {
        for (std::size_t first = 0; first < second && least > 1; ++first) {
            Integer divisor = gcd(terms[first]->value, terms[second]->value);
            if (divisor >= least) continue;
            least = std::move(divisor);
            const auto weight = static_cast<double>(row_weights[terms[first]->col] + row_weights[terms[second]->col]);
            best = {weight * static_cast<double>((column.size() - 1) * entry_bits(least)), terms[first], terms[second]};
        }
    }
    return best;
}

}  // namespace

std::optional<Block> combine_row_pairs(const Block& block, Elimination& state) {
    state.require_more_memory(2 * measure(block, state.context).bytes);
    const Block columns = transposed(block, state.context);
    Indices row_weights(block.rows());
    Pace(state.context).each(block.rows(), block.terms.size(), [&](std::size_t i) {
        for (const Term& term : block.row(i)) row_weights[i] += entry_bits(term.value);
    });
    std::vector<RowPair> pairs;
    for (std::size_t j = 0; j < columns.rows(); ++j) {
        if (const auto pair = best_pair(columns.row(j), row_weights)) pairs.push_back(*pair);
        state.context.poll();
    }
    state.count_passes(block);
    state.count_passes(columns);
    if (pairs.empty()) return std::nullopt;
    std::stable_sort(pairs.begin(), pairs.end(), [](const RowPair& a, const RowPair& b) { return a.cost < b.cost; });
    const double limit = pairs[pairs.size() / 4].cost;

    // For each row that changes, the two rows that it is made of.
    Vectors recipes(block.rows());
    Log* log = state.log_of_rows(block.frame);
    for (const RowPair& pair : pairs) {
        if (pair.cost > limit) break;
        const std::size_t upper = pair.first->col;
        const std::size_t lower = pair.second->col;
        if (!recipes[upper].empty() || !recipes[lower].empty()) continue;
        const Integer& a = pair.first->value;
        const Integer& b = pair.second->value;
        state.context.poll();
        const Bezout identity = bezout(a, b);
        recipes[upper] = {{upper, identity.s}, {lower, identity.t}};
        recipes[lower] = {{upper, -exact_quotient(b, identity.gcd)}, {lower, exact_quotient(a, identity.gcd)}};
        if (log == nullptr) continue;
        for (const std::size_t i : {upper, lower}) {
            for (const Term& term : recipes[i]) log->add_term(block.row_labels[term.col], term.value);
        }
        log->end_step(Log::Kind::pair, block.row_labels[upper]);
    }
    const Reservation held = state.context.hold(real(sizeof(Term) * columns.terms.size()));
    Block result = rewrite_rows(block, state, [&](std::size_t i, RowSum& sum) {
        for (const Term& term : recipes[i]) sum.add(block.row(term.col), term.value);
        return !recipes[i].empty();
    });
    result.frame.has_mixed_columns |= block.frame.is_transposed;
    return result;
}

}  // namespace smith::detail
