// Steps without arithmetic: [p v; 0 B] ~ diag(p, B) if p divides v, and [v; +-v; B] ~ [v; B].
#include <algorithm>
#include <bit>

#include "core/random.hpp"
#include "sparse/steps.hpp"

namespace smith::detail {
namespace {

/// Dropping a pivot's row may leave other columns with one entry, so a triangular block goes in one call.
void take_single_columns(const Block& block, Mask& dropped, Elimination& state) {
    struct Column {
        std::size_t count = 0;
        /// Sums over the live entries, which name the last one.
        std::size_t row_sum = 0;
        std::size_t term_sum = 0;
    };
    std::vector<Column> columns(block.cols());
    for (std::size_t i = 0; i < block.rows(); ++i) {
        for (std::size_t k = block.starts[i]; k < block.starts[i + 1]; ++k) {
            Column& column = columns[block.terms[k].col];
            column = {column.count + 1, column.row_sum + i, column.term_sum + k};
        }
    }
    Indices singles;
    for (std::size_t j = 0; j < block.cols(); ++j) {
        if (columns[j].count == 1) singles.push_back(j);
    }
    std::vector<Integer> row_contents(singles.empty() ? 0 : block.rows());
    for (std::size_t next = 0; next < singles.size(); ++next) {
        const Column single = columns[singles[next]];
        if (single.count != 1) continue;
        const std::size_t i = single.row_sum;
        const Integer& value = block.terms[single.term_sum].value;
        if (state.goal == Goal::smith_form && !is_unit(value)) {
            if (is_zero(row_contents[i])) row_contents[i] = content(block.row(i));
            if (fmpz_cmpabs(raw(value), raw(row_contents[i])) != 0) continue;
        }
        state.add_pivot(block, i, singles[next], value);
        dropped[i] = 1;
        for (std::size_t k = block.starts[i]; k < block.starts[i + 1]; ++k) {
            Column& column = columns[block.terms[k].col];
            column = {column.count - 1, column.row_sum - i, column.term_sum - k};
            if (column.count == 1) singles.push_back(block.terms[k].col);
        }
    }
}

/// The same for a row and its negative.
std::uint64_t row_hash(Terms row) {
    constexpr ulong prime = (1UL << 61) - 1;
    std::uint64_t sum = 0;
    for (const Term& term : row) {
        const auto digest = is_small(term.value) ? static_cast<std::uint64_t>(*raw(term.value))
                                                 : fmpz_tdiv_ui(raw(term.value), prime) * sign(term.value);
        sum += Random(term.col).next() * digest;
    }
    return Random(std::min(sum, -sum)).next();
}

/// `scratch` has a pointer for each column, null before and after.
bool equal_up_to_sign(Terms a, Terms b, std::vector<const Integer*>& scratch) {
    for (const Term& term : a) scratch[term.col] = &term.value;
    const auto matches = [&](bool negated) {
        return std::all_of(b.begin(), b.end(), [&](const Term& term) {
            const Integer* other = scratch[term.col];
            return other != nullptr && (negated ? *other == -term.value : *other == term.value);
        });
    };
    const bool equal = a.size() == b.size() && (matches(false) || matches(true));
    for (const Term& term : a) scratch[term.col] = nullptr;
    return equal;
}

void drop_repeated_rows(const Block& block, Mask& dropped) {
    struct Slot {
        std::uint64_t hash = 0;
        std::size_t row = no_index;
    };
    std::vector<Slot> table(std::bit_ceil(block.rows() + block.rows() / 2 + 1));
    std::vector<const Integer*> scratch(block.cols());
    for (std::size_t i = 0; i < block.rows(); ++i) {
        if (dropped[i] != 0) continue;
        const std::uint64_t hash = row_hash(block.row(i));
        std::size_t at = hash & (table.size() - 1);
        while (table[at].row != no_index && table[at].hash != hash) at = (at + 1) & (table.size() - 1);
        if (table[at].row == no_index) {
            table[at] = {hash, i};
        } else if (equal_up_to_sign(block.row(table[at].row), block.row(i), scratch)) {
            dropped[i] = 1;
        }
    }
}

Block prune_rows_and_transpose(const Block& block, Elimination& state) {
    Mask dropped(block.rows());
    take_single_columns(block, dropped, state);
    drop_repeated_rows(block, dropped);
    state.count_passes(block);
    return transposed(block, dropped);
}

}  // namespace

Block prune(const Block& block, Elimination& state) {
    state.require_more_memory(2 * measure(block).bytes);
    return prune_rows_and_transpose(prune_rows_and_transpose(block, state), state);
}

}  // namespace smith::detail
