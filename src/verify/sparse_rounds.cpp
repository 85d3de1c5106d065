// The two rounds of the verifier's sparse elimination. Each picks its row operations from the pattern first, and then
// makes all the new rows at once.
#include <algorithm>

#include "verify/sparse_steps.hpp"

namespace smith::detail::exact {
namespace {

/// Units in distinct rows, none of which has an entry in the column of a later one.
///
/// The row with the fewest entries in open columns gives the next, and all those columns are then closed. For a
/// diagonal block, a row that meets a closed column is passed over.
std::vector<const Entry*> unit_pivots(const SparseMatrix& a, const RowLists& rows, PivotBlock block, Steps& steps) {
    const ColumnLists cols(a, steps);
    std::vector<bool> is_closed(a.cols());
    Indices open_counts(a.rows());
    // A row is filed again whenever its count falls. The earliest goes first, for short chains and so short entries.
    std::vector<Indices> rows_by_count(a.cols() + 1);
    Indices seen_by_count(a.cols() + 1);
    for (std::size_t i = 0; i < a.rows(); ++i) rows_by_count[open_counts[i] = rows[i].size()].push_back(i);
    std::vector<const Entry*> pivots;
    for (std::size_t fewest = 1; fewest <= a.cols();) {
        if (seen_by_count[fewest] == rows_by_count[fewest].size()) {
            ++fewest;
            continue;
        }
        const std::size_t i = rows_by_count[fewest][seen_by_count[fewest]++];
        if (open_counts[i] != fewest) continue;
        open_counts[i] = 0;  // it closes its columns now, or has no unit in them
        const Entry* pivot = nullptr;
        for (const Entry& x : rows[i]) {
            if (fmpz_is_pm1(raw(steps.pace(x.value))) == 0 || is_closed[x.col]) continue;
            // A triangle grows in one direction if it takes the last unit of each row.
            if (pivot == nullptr || block == PivotBlock::triangular || cols[x.col].size() < cols[pivot->col].size()) {
                pivot = &x;
            }
        }
        if (pivot == nullptr) continue;
        pivots.push_back(pivot);
        for (const Entry& x : rows[i]) {
            if (is_closed[x.col]) continue;
            is_closed[x.col] = true;
            for (const Entry* other : cols[x.col]) {
                steps.pace();
                std::size_t& count = open_counts[other->row];
                if (block == PivotBlock::diagonal) count = 0;
                if (count == 0 || --count == 0) continue;
                rows_by_count[count].push_back(other->row);
                fewest = std::min(fewest, count);
            }
        }
    }
    return pivots;
}

/// Appends the unimodular change of two rows that leaves the gcd of these entries in one and 0 in the other.
void append_gcd_step(std::vector<Entry>& change, const Entry& upper, const Entry& lower) {
    const Bezout pair = bezout(upper.value, lower.value);
    change.push_back({upper.row, upper.row, pair.s});
    change.push_back({upper.row, lower.row, pair.t});
    change.push_back({lower.row, upper.row, -exact_quotient(lower.value, pair.gcd)});
    change.push_back({lower.row, lower.row, exact_quotient(upper.value, pair.gcd)});
}

}  // namespace

SparseMatrix without_unit_block(const SparseMatrix& a, PivotBlock block, Steps& steps) {
    const RowLists rows(a, steps);
    std::vector<const Entry*> pivots = unit_pivots(a, rows, block, steps);
    // With the last pivot's column placed first, each pivot starts its row, and a row is cleared from the left.
    std::ranges::reverse(pivots);
    Indices pivot_rows;
    Indices pivot_cols;
    for (const Entry* pivot : pivots) {
        pivot_rows.push_back(pivot->row);
        pivot_cols.push_back(pivot->col);
    }
    Indices places(a.cols());
    std::size_t placed = 0;
    for (const std::size_t j : pivot_cols) places[j] = placed++;
    for (const std::size_t j : other_indices(pivot_cols, a.cols())) places[j] = placed++;
    const Indices other_rows = other_indices(pivot_rows, a.rows());
    const auto make = [&](RowInWork& work) {
        if (work.steps == 0) {
            for (const Entry& x : rows[other_rows[work.row]]) work.sum.add(places[x.col], x.value, 1);
        }
        if (work.sum.empty()) return false;
        auto [place, value] = work.sum.take_first();
        if (is_zero(value)) return true;
        if (place >= pivots.size()) {
            work.entries.push_back({work.row, place - pivots.size(), std::move(value)});
            return true;
        }
        const Entry* pivot = pivots[place];
        value *= -pivot->value;
        for (const Entry& x : rows[pivot->row]) {
            if (&x != pivot) work.sum.add(places[x.col], value, x.value);
        }
        return true;
    };
    return {other_rows.size(), a.cols() - pivots.size(), make_rows(other_rows.size(), a.cols(), make, steps)};
}

std::optional<SparseMatrix> with_shorter_columns(const SparseMatrix& a, Steps& steps) {
    // Each halving of a column may double the length of the entries in its rows.
    constexpr std::size_t most_entries = 16;
    const ColumnLists cols(a, steps);
    Indices order = index_range(0, a.cols());
    std::erase_if(order, [&](std::size_t j) { return cols[j].size() < 2 || cols[j].size() > most_entries; });
    if (order.empty()) return {};
    std::ranges::stable_sort(order, {}, [&](std::size_t j) { return cols[j].size(); });
    std::vector<bool> is_taken(a.rows());
    Indices paired;
    std::vector<Entry> change;
    for (const std::size_t j : order) {
        const auto column = cols[j];
        if (column.size() > 2 * cols[order.front()].size()) break;
        if (std::ranges::any_of(column, [&](const Entry* x) { return is_taken[x->row]; })) continue;
        for (const Entry* x : column) is_taken[x->row] = true;
        for (std::size_t k = 1; k < column.size(); k += 2) {
            steps.pace(column[k]->value);
            append_gcd_step(change, *column[k - 1], *column[k]);
            paired.insert(paired.end(), {column[k - 1]->row, column[k]->row});
        }
    }
    for (const std::size_t i : other_indices(paired, a.rows())) change.push_back({i, i, 1});
    return times(SparseMatrix(a.rows(), a.rows(), std::move(change)), a, steps);
}

}  // namespace smith::detail::exact
