// Steps without arithmetic: [p v; 0 B] ~ diag(p, B) if p divides v, and [v; +-v; B] ~ [v; B].
#include <algorithm>
#include <bit>

#include "backend/parallel.hpp"
#include "base/random.hpp"
#include "sparse/steps.hpp"

namespace smith::detail {
namespace {

/// Dropping a pivot's row may leave other columns with one entry, so a triangular block goes in one call.
std::vector<Place> find_single_columns(const Block& block, Goal goal, Pace pace) {
    struct Column {
        std::size_t count = 0;
        /// Sums over the live entries, which name the last one.
        std::size_t row_sum = 0;
        std::size_t term_sum = 0;
    };
    std::vector<Column> columns(block.cols());
    for (std::size_t i = 0; i < block.rows(); ++i) {
        pace.count(block.row(i).size());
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
    std::vector<Place> places;
    for (std::size_t next = 0; next < singles.size(); ++next) {
        const Column single = columns[singles[next]];
        if (single.count != 1) continue;
        const std::size_t i = single.row_sum;
        pace.count(block.row(i).size());
        const Integer& value = block.terms[single.term_sum].value;
        if (goal == Goal::smith_form && !is_unit(value)) {
            if (is_zero(row_contents[i])) row_contents[i] = content(block.row(i));
            if (fmpz_cmpabs(raw(value), raw(row_contents[i])) != 0) continue;
        }
        places.push_back({i, &block.terms[single.term_sum]});
        for (std::size_t k = block.starts[i]; k < block.starts[i + 1]; ++k) {
            Column& column = columns[block.terms[k].col];
            column = {column.count - 1, column.row_sum - i, column.term_sum - k};
            if (column.count == 1) singles.push_back(block.terms[k].col);
        }
    }
    return places;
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

/// The s in {1, -1} with b = s a, or 0. `scratch` has a pointer for each column, null before and after.
int sign_of_repeat(Terms a, Terms b, std::vector<const Integer*>& scratch) {
    if (a.size() != b.size()) return 0;
    for (const Term& term : a) scratch[term.col] = &term.value;
    const auto matches = [&](int s) {
        return std::all_of(b.begin(), b.end(), [&](const Term& term) {
            const Integer* other = scratch[term.col];
            if (other == nullptr) return false;
            return is_small(term.value) ? *raw(*other) == s * *raw(term.value) : *other == s * term.value;
        });
    };
    const int s = matches(1) ? 1 : -static_cast<int>(matches(-1));
    for (const Term& term : a) scratch[term.col] = nullptr;
    return s;
}

/// Empties each of the block's rows that repeats an earlier one up to sign.
void drop_repeats(std::span<Terms> rows, const Block& block, Elimination& state) {
    std::vector<std::uint64_t> hashes(rows.size());
    parallel_for(state.context, rows.size(), rate::scalar_update * real(block.terms.size()) / real(rows.size() + 1),
                 [&](std::size_t i) { hashes[i] = row_hash(rows[i]); });
    Indices table(std::bit_ceil(rows.size() + rows.size() / 2 + 1), no_index);
    std::vector<const Integer*> scratch(block.cols());
    Log* log = state.log_of_rows(block.frame);
    Pace pace(state.context);
    for (std::size_t i = 0; i < rows.size(); ++i) {
        if (constexpr std::size_t ahead = 8; i + ahead < rows.size())
            __builtin_prefetch(&table[hashes[i + ahead] & (table.size() - 1)]);
        if (rows[i].empty()) continue;
        pace.count(rows[i].size());
        std::size_t at = hashes[i] & (table.size() - 1);
        while (table[at] != no_index && hashes[table[at]] != hashes[i]) at = (at + 1) & (table.size() - 1);
        if (table[at] == no_index) {
            table[at] = i;
        } else if (const int s = sign_of_repeat(rows[table[at]], rows[i], scratch); s != 0) {
            rows[i] = {};
            if (log == nullptr) continue;
            log->add_term(block.row_labels[i], -s);
            log->end_step(Log::Kind::shear, block.row_labels[table[at]]);
        }
    }
}

Block prune_rows_and_transpose(const Block& block, Elimination& state) {
    std::vector<Terms> rows(block.rows());
    for (std::size_t i = 0; i < block.rows(); ++i) rows[i] = block.row(i);
    const std::vector<Place> places = find_single_columns(block, state.goal, state.context);
    state.add_pivots(block, places);
    for (const Place& place : places) rows[place.row] = {};
    drop_repeats(rows, block, state);
    Mask dropped(block.rows());
    std::transform(rows.begin(), rows.end(), dropped.begin(), [](Terms row) { return row.empty(); });
    state.count_passes(block);
    return transposed(block, state.context, dropped);
}

}  // namespace

Block prune(const Block& block, Elimination& state) {
    const Phase phase(state.context, "pruning");
    state.require_more_memory(2 * measure(block, state.context).bytes);
    return prune_rows_and_transpose(prune_rows_and_transpose(block, state), state);
}

Block prune(Block&& block, Elimination& state) {
    const Phase phase(state.context, "pruning");
    state.require_more_memory(measure(block, state.context).bytes);
    block = prune_rows_and_transpose(block, state);
    return prune_rows_and_transpose(Block(std::move(block)), state);
}

}  // namespace smith::detail
