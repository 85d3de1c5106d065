// A square matrix is invertible modulo m if its determinant is a unit, and each step here changes that by a unit.
#include "verify/invertible.hpp"

#include <algorithm>

namespace smith::detail::exact {
namespace {

/// Takes out the entries that are alone in their row or column, one after another. Empty if one is not a unit.
std::optional<SparseMatrix> without_lone_entries(const SparseMatrix& a, const Integer& m, Steps& steps) {
    const std::size_t n = a.rows();
    const RowLists rows(a, steps);
    const ColumnLists cols(a, steps);
    // The lines are the rows and then the columns.
    const auto for_each_entry = [&](std::size_t line, const auto& visit) {
        if (line >= n) return void(std::ranges::for_each(cols[line - n], [&](const Entry* x) { visit(*x, x->row); }));
        for (const Entry& x : rows[line]) visit(x, n + x.col);
    };
    Indices counts(2 * n);
    Indices alone;
    for (std::size_t line = 0; line < 2 * n; ++line) {
        counts[line] = line < n ? rows[line].size() : cols[line - n].size();
        if (counts[line] <= 1) alone.push_back(line);
    }
    std::vector<bool> is_gone(2 * n);
    while (!alone.empty()) {
        const std::size_t line = alone.back();
        alone.pop_back();
        if (is_gone[line]) continue;
        std::optional<std::size_t> crossing;
        for_each_entry(line, [&](const Entry& x, std::size_t other) {
            if (!is_gone[other] && gcd(steps.pace(x.value), m) == 1) crossing = other;
        });
        if (!crossing) return {};
        is_gone[line] = is_gone[*crossing] = true;
        for_each_entry(*crossing, [&](const Entry&, std::size_t other) {
            steps.pace();
            if (--counts[other] == 1) alone.push_back(other);
        });
    }
    Indices places(2 * n + 1);
    for (std::size_t line = 0; line < 2 * n; ++line) places[line + 1] = places[line] + (is_gone[line] ? 0 : 1);
    const std::size_t order = places[n];
    std::vector<Entry> entries;
    for (const auto& [i, j, x] : a.entries()) {
        if (!is_gone[i] && !is_gone[n + j]) entries.push_back({places[i], places[n + j] - order, steps.pace(x)});
    }
    return SparseMatrix(order, order, std::move(entries));
}

/// Scales each row that has a unit, so that it has a 1.
SparseMatrix with_ones(const SparseMatrix& a, const Integer& m, Steps& steps) {
    const RowLists rows(a, steps);
    std::vector<Entry> scales;
    for (std::size_t i = 0; i < a.rows(); ++i) {
        const auto row = rows[i];
        const auto unit = std::ranges::find_if(row, [&](const Entry& x) { return gcd(steps.pace(x.value), m) == 1; });
        scales.push_back({i, i, unit == row.end() ? 1 : inverse_mod(unit->value, m)});
    }
    return residues_of(times(SparseMatrix(a.rows(), a.rows(), std::move(scales)), a, steps), m, steps);
}

/// A smaller matrix; empty if rounds no longer pay.
std::optional<SparseMatrix> after_modular_round(const SparseMatrix& a, const Integer& m, Steps& steps) {
    constexpr std::size_t dense_if_one_in = 8;
    constexpr std::size_t slow_if_one_pivot_in = 64;
    if (dense_if_one_in * a.entries().size() / a.cols() >= a.rows()) return {};
    const auto is_slow = [&](const SparseMatrix& rest) {
        return (a.cols() - rest.cols()) * slow_if_one_pivot_in < a.cols();
    };
    SparseMatrix rest = without_unit_block(a, PivotBlock::diagonal, steps);
    if (is_slow(rest) || rest.entries().size() > a.entries().size())
        rest = without_unit_block(a, PivotBlock::triangular, steps);
    if (is_slow(rest)) rest = without_unit_block(with_ones(a, m, steps), PivotBlock::diagonal, steps);
    if (rest.cols() == a.cols()) return {};
    return residues_of(rest, m, steps);
}

/// Leaves L in the first `width` columns and U in as many rows, so that A - L U is zero there modulo m. False if a
/// column has no unit pivot. Entries are reduced only as they join L or U.
bool factor_panel(Matrix& a, std::size_t width, const Integer& m, Steps& steps) {
    const std::size_t n = a.rows();
    const auto settle = [&](std::size_t i, std::size_t j) -> Integer& {
        for (std::size_t t = 0; t < std::min(i, j); ++t) sub_product(a(i, j), a(i, t), steps.pace(a(t, j)));
        return a(i, j) = symmetric_mod(a(i, j), m);
    };
    for (std::size_t k = 0; k < width; ++k) {
        for (std::size_t i = k; i < n; ++i) settle(i, k);
        // The factor leaves the pivot alone at the primes where it is a unit already.
        for (std::size_t i = k + 1; i < n && gcd(a(k, k), m) != 1; ++i) {
            if (is_zero(a(i, k))) continue;
            const Integer factor = coprime_part(m, a(k, k));
            for (std::size_t j = 0; j < n; ++j) add_product(a(k, j), factor, steps.pace(a(i, j)));
        }
        if (gcd(a(k, k), m) != 1) return false;
        const Integer inverse = inverse_mod(a(k, k), m);
        for (std::size_t j = k + 1; j < n; ++j) a(k, j) = symmetric_mod(settle(k, j) * inverse, m);
    }
    return true;
}

}  // namespace

Matrix residues_of(Matrix a, const Integer& m, Steps& steps) {
    for (Integer& entry : a.entries()) entry = symmetric_mod(steps.pace(entry), m);
    return a;
}

SparseMatrix residues_of(const SparseMatrix& a, const Integer& m, Steps& steps) {
    return with_nonzeros_changed(
        a, [&](std::size_t, const Integer& x) { return symmetric_mod(x, m); }, steps);
}

bool is_invertible(Matrix a, const Integer& m, Steps& steps) {
    constexpr std::size_t panel_width = 48;
    while (a.rows() != 0) {
        const std::size_t width = std::min(panel_width, a.rows());
        if (!factor_panel(a, width, m, steps)) return false;
        const Indices panel = index_range(0, width);
        const Indices others = index_range(width, a.rows());
        Matrix rest = times(block_of(a, others, panel, steps), block_of(a, panel, others, steps), steps);
        for (std::size_t i = 0; i < rest.rows(); ++i) {
            for (std::size_t j = 0; j < rest.cols(); ++j) rest(i, j) -= steps.pace(a(width + i, width + j));
        }
        a = std::move(rest);
    }
    return true;
}

bool is_invertible(SparseMatrix a, const Integer& m, Steps& steps) {
    // Each turn leaves a smaller matrix.
    for (;;) {
        const std::optional<SparseMatrix> rest = without_lone_entries(std::exchange(a, {}), m, steps);
        if (!rest || rest->rows() == 0) return rest.has_value();
        std::optional<SparseMatrix> next = after_modular_round(*rest, m, steps);
        if (next) {
            a = *std::move(next);
            continue;
        }
        // With no unit left, an entry may split m into coprime parts, and is a unit modulo one of them.
        const bool has_unit =
            std::ranges::any_of(rest->entries(), [&](const Entry& x) { return gcd(steps.pace(x.value), m) == 1; });
        if (has_unit) return is_invertible(dense_copy_of(*rest, steps), m, steps);
        for (const Entry& x : rest->entries()) {
            const Integer part = coprime_part(m, steps.pace(x.value));
            if (part == 1) continue;
            const Integer other = exact_quotient(m, part);
            return is_invertible(residues_of(*rest, part, steps), part, steps) &&
                   is_invertible(residues_of(*rest, other, steps), other, steps);
        }
        // Each prime of m divides every entry.
        return false;
    }
}

}  // namespace smith::detail::exact
