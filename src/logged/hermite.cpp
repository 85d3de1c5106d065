// The order of the columns is fixed, so a pivot must lead its row. Rows that lead with a unit, one for each column that
// has any, are triangular. A sweep clears their columns from the other rows, which leaves a smaller problem. Its
// Hermite form then reduces what is left of the pivots' rows.
#include <algorithm>

#include "backend/parallel.hpp"
#include "cost/model.hpp"
#include "cost/operations.hpp"
#include "invariants/dense.hpp"
#include "invariants/invariants.hpp"
#include "lattice/lattice.hpp"
#include "logged/logged.hpp"
#include "plan/planner.hpp"
#include "sparse/copies.hpp"
#include "sparse/log.hpp"
#include "sparse/row_sum.hpp"

namespace smith::detail {
namespace {

// Every row here has its terms in the order of the columns.

/// For each column the shortest row that leads with a unit there, or no_index.
Indices leading_units(const Vectors& rows, std::size_t cols) {
    Indices leaders(cols, no_index);
    for (std::size_t i = 0; i < rows.size(); ++i) {
        if (rows[i].empty() || !is_unit(rows[i][0].value)) continue;
        std::size_t& leader = leaders[rows[i][0].col];
        if (leader == no_index || rows[i].size() < rows[leader].size()) leader = i;
    }
    return leaders;
}

/// The Hermite basis, by the dense code on the columns that are not zero.
Vectors dense_basis(Vectors rows, std::size_t cols, Context& context) {
    Indices positions(cols, no_index);
    Pace pace(context);
    for (const Vector& row : rows) {
        pace.count(row.size());
        for (const Term& term : row) positions[term.col] = 0;
    }
    Indices places;
    for (std::size_t j = 0; j < cols; ++j) {
        if (positions[j] == no_index) continue;
        positions[j] = places.size();
        places.push_back(j);
    }
    if (places.empty()) return {};
    context.require_memory(3 * dense_bytes(rows.size(), places.size()), "the dense core of the Hermite form");
    Matrix core = zero_matrix(rows.size(), places.size(), pace);
    pace.each(rows.size(), core.entries().size(), [&](std::size_t i) {
        for (Term& term : std::exchange(rows[i], {})) core(i, positions[term.col]) = std::move(term.value);
    });
    Vectors basis = rows_of(compute_hermite(core, full_rank_block(core, context), false, context).H, places, pace);
    std::erase_if(basis, [](const Vector& row) { return row.empty(); });
    return basis;
}

/// Brings the entries of the rows above the pivots of a Hermite basis into their range.
void reduce_by_basis(Vectors& rows, const Vectors& basis, std::size_t cols, Context& context) {
    if (basis.empty()) return;
    const Phase phase(context, "Hermite basis");
    double updates = 0;
    for (const Vector& row : basis) updates += real(row.size());
    parallel_ranges(context, rows.size(), rate::integer_call * updates, [&](std::size_t begin, std::size_t end) {
        RowSum sum(cols);
        Integer quotient;
        for (Vector& row : std::span(rows).subspan(begin, end - begin)) {
            if (row.size() == 1) continue;
            sum.add(row, 1);
            for (const Vector& other : basis) {
                if (is_zero(sum[other[0].col])) continue;
                fmpz_fdiv_q(raw(quotient), raw(sum[other[0].col]), raw(other[0].value));
                if (!is_zero(quotient)) sum.add(other, -quotient);
            }
            sort_terms(row = sum.take());
        }
    });
}

/// Clears the leaders' columns from every row, but for the leading entries themselves, which become 1. Returns the
/// rows of the leaders and leaves the others that are not zero.
Vectors sweep_leaders(Vectors& rows, const Indices& leaders, Context& context) {
    const Phase phase(context, "sweep");
    const std::size_t cols = leaders.size();
    Mask is_leader(rows.size());
    Indices free;
    for (std::size_t j = 0; j < cols; ++j) {
        if (leaders[j] == no_index) {
            free.push_back(j);
        } else {
            is_leader[leaders[j]] = 1;
        }
    }
    // The log runs backwards: the last leader first, and then the other rows, as more lines.
    std::vector<Equation> equations;
    std::size_t lines = cols;
    for (std::size_t i = 0; i < rows.size(); ++i) {
        if (is_leader[i] == 0) equations.push_back({lines++, rows[i]});
    }
    for (std::size_t j = 0; j < cols; ++j) {
        if (leaders[j] != no_index) equations.push_back({j, rows[leaders[j]], true});
    }
    Pace pace(context);
    const Log log = Log::substitution(
        equations.size(), [&](std::size_t k) { return equations[k]; }, pace);
    pace.each(rows.size(), log.term_count(), [&](std::size_t i) { rows[i] = Vector(); });
    rows.clear();
    Vectors values = transposed(replay(log, unit_vectors(free), {.lines = lines}, context), lines, pace);
    Vectors solved;
    for (std::size_t line = 0; line < lines; ++line) {
        pace.count(values[line].size());
        for (Term& term : values[line]) term.col = free[term.col];
        if (line >= cols && !values[line].empty()) rows.push_back(std::move(values[line]));
        if (line >= cols || leaders[line] == no_index) continue;
        for (Term& term : values[line]) fmpz_neg(raw(term.value), raw(term.value));
        values[line].insert(values[line].begin(), {line, 1});
        solved.push_back(std::move(values[line]));
    }
    return solved;
}

/// The Hermite basis. Each level takes a fixed share of the rows or the columns, so there are few.
Vectors sparse_basis(Vectors rows, std::size_t cols, std::size_t live_cols, Context& context) {
    const Indices leaders = leading_units(rows, cols);
    const std::size_t count = cols - static_cast<std::size_t>(std::count(leaders.begin(), leaders.end(), no_index));
    if (constexpr std::size_t lines_per_leader = 16; lines_per_leader * count <= std::min(rows.size(), live_cols))
        return dense_basis(std::move(rows), cols, context);
    Vectors solved = sweep_leaders(rows, leaders, context);
    Vectors basis = sparse_basis(std::move(rows), cols, live_cols - count, context);
    reduce_by_basis(solved, basis, cols, context);
    append(basis, std::move(solved));
    std::sort(basis.begin(), basis.end(), [](const Vector& a, const Vector& b) { return a[0].col < b[0].col; });
    return basis;
}

}  // namespace

SparseMatrix compute_sparse_hermite(const SparseMatrix& a, Context& context) {
    if (!suits_logged_elimination(a, context)) {
        const Matrix whole = whole_matrix(a, context);
        return SparseMatrix(compute_hermite(whole, full_rank_block(whole, context), false, context).H);
    }
    const Phase phase(context, "sparse elimination");
    context.require_memory(3 * sizeof(Vector) * (real(a.rows()) + real(a.cols())), "the Hermite form");
    Vectors basis = sparse_basis(rows_of(a, context), a.cols(), a.cols(), context);
    basis.resize(a.rows());
    return matrix_of_rows(std::move(basis), a.cols(), context);
}

}  // namespace smith::detail
