// A leaf of a weighted tree is a pivot with one more entry in its row and in its column, and taking it may leave a new
// leaf. Rounds do without those where the entries are units, as every entry is then a pivot.
#include "sparse/singly.hpp"
#include "sparse/steps.hpp"

namespace smith::detail {
namespace {

struct IntegerDomain {
    using Element = Integer;

    static std::size_t size(const Integer& x) { return is_zero(x) ? SIZE_MAX : bit_length(x) - 1; }
    static Integer quotient(const Integer& x, const Integer& y) { return x / y; }
    static bool subtract_product(Integer& x, const Integer& q, const Integer& y) {
        sub_product(x, q, y);
        return true;
    }
};

bool has_weighted_leaf(const Block& block, Pace pace) {
    Mask is_wanted;
    for (std::size_t i = 0; i < block.rows(); ++i) {
        const Terms row = block.row(i);
        for (std::size_t k = 0; row.size() == 2 && k < 2; ++k) {
            if (is_unit(row[k].value) || !divides(row[k].value, row[1 - k].value)) continue;
            is_wanted.resize(block.cols());
            is_wanted[row[k].col] = 1;
        }
        pace.count();
    }
    if (is_wanted.empty()) return false;
    Indices counts(block.cols());
    for (const Term& term : block.terms) counts[term.col] += is_wanted[term.col];
    return std::ranges::find(counts, 2) != counts.end();
}

/// A chain of leaves with weights may start at a leaf without one.
bool has_mostly_weights(const Block& block) {
    return block.terms.size() <= 4 * block.rows() &&
           2 * static_cast<std::size_t>(std::ranges::count_if(block.terms, is_unit, &Term::value)) < block.terms.size();
}

}  // namespace

std::optional<Block> take_leaves(const Block& block, Elimination& state) {
    if (!has_weighted_leaf(block, state.context) && !has_mostly_weights(block)) return std::nullopt;
    const Phase phase(state.context, "pruning");
    const double bytes = 2 * measure(block, state.context).bytes + 100 * real(block.rows() + block.cols());
    if (!state.has_room_for(bytes)) return std::nullopt;
    Vectors rows(block.rows());
    for (std::size_t i = 0; i < block.rows(); ++i) rows[i].assign(block.row(i).begin(), block.row(i).end());
    // Short quotients keep a chain from making ever longer entries.
    constexpr PivotLimits leaves{.shorter_line = 2, .longer_line = 2, .quotient = 30};
    const IntegerDomain integers;
    SingleEliminator eliminator(std::move(rows), block.cols(), integers, leaves, state.context);
    const std::size_t known = state.pivots.size();
    while (const auto step = eliminator.next()) {
        const Pivot& pivot = step->pivot;
        state.add_pivot(block, pivot.row, pivot.col, pivot.value);
        const auto write = [&](Log* log, const Indices& labels, std::size_t line, Terms quotients) {
            if (log == nullptr) return;
            for (const Term& term : quotients) log->add_term(labels[term.col], -term.value);
            log->end_step(shear_kind(block.frame, pivot.value), labels[line]);
        };
        write(state.log_of_columns(block.frame), block.col_labels, pivot.col, step->in_row);
        write(state.log_of_rows(block.frame), block.row_labels, pivot.row, step->in_column);
    }
    if (state.pivots.size() == known) return std::nullopt;
    state.count_passes(block);
    rows = std::move(eliminator).rest();
    Block result = block.without_rows();
    for (std::size_t i = 0; i < rows.size(); ++i) {
        std::ranges::move(rows[i], std::back_inserter(result.terms));
        result.end_row(block.row_labels[i]);
    }
    result.drop_empty_columns(state.context);
    return result;
}

}  // namespace smith::detail
