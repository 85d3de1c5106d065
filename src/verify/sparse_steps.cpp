#include "verify/sparse_steps.hpp"

#include <algorithm>

#include "backend/parallel.hpp"

namespace smith::detail::exact {
namespace {

/// An empty list with room for copies of the entries in these columns.
std::vector<Entry> room_for_columns(const SparseMatrix& a, std::size_t begin, std::size_t end, Steps& steps) {
    std::size_t count = 0;
    std::size_t limbs = 0;
    for (const Entry& entry : a.entries()) {
        steps.pace();
        if (entry.col < begin || entry.col >= end) continue;
        ++count;
        limbs += outer_limbs(entry.value);
    }
    require_entries(count, limbs, steps);
    std::vector<Entry> entries;
    entries.reserve(count);
    return entries;
}

Matrix checked_zero_matrix(std::size_t rows, std::size_t cols, const Steps& steps) {
    steps.context.require_memory(static_cast<double>(rows) * static_cast<double>(cols) * sizeof(Integer),
                                 "checking a dense " + std::to_string(rows) + " x " + std::to_string(cols) + " matrix");
    return Matrix(rows, cols);
}

}  // namespace

SparseMatrix columns_between(const SparseMatrix& a, std::size_t begin, std::size_t end, Steps& steps) {
    std::vector<Entry> entries = room_for_columns(a, begin, end, steps);
    for (const auto& [i, j, x] : a.entries()) {
        steps.pace(x);
        if (j >= begin && j < end) entries.push_back({i, j - begin, x});
    }
    return {a.rows(), end - begin, std::move(entries)};
}

SparseMatrix transpose_of(const SparseMatrix& a, Steps& steps) {
    std::vector<Entry> entries = room_for_columns(a, 0, a.cols(), steps);
    const ColumnLists cols(a, steps);
    for (std::size_t j = 0; j < a.cols(); ++j) {
        for (const Entry* entry : cols[j]) entries.push_back({j, entry->row, steps.pace(entry->value)});
    }
    return {a.cols(), a.rows(), std::move(entries)};
}

SparseMatrix with_nonzeros_changed(const SparseMatrix& a, const EntryChange& change, Steps& steps) {
    std::vector<Entry> entries = room_for_columns(a, 0, a.cols(), steps);
    for (const auto& [i, j, x] : a.entries()) entries.push_back({i, j, change(j, steps.pace(x))});
    return {a.rows(), a.cols(), std::move(entries)};
}

Matrix dense_copy_of(const SparseMatrix& a, Steps& steps) {
    Matrix result = checked_zero_matrix(a.rows(), a.cols(), steps);
    for (const auto& [i, j, x] : a.entries()) result(i, j) = steps.pace(x);
    return result;
}

bool are_equal(const SparseMatrix& a, const SparseMatrix& b, Steps& steps) {
    return a.rows() == b.rows() && a.cols() == b.cols() &&
           std::ranges::equal(a.entries(), b.entries(), [&](const Entry& x, const Entry& y) {
               steps.pace(x.value);
               return x == y;
           });
}

bool starts_identity(const SparseMatrix& a, Steps& steps) {
    return a.entries().size() == std::min(a.rows(), a.cols()) &&
           std::ranges::all_of(a.entries(), [&](const Entry& x) { return x.row == x.col && steps.pace(x.value) == 1; });
}

SparseMatrix times(const SparseMatrix& a, const SparseMatrix& b, Steps& steps) {
    const RowLists left(a, steps);
    const RowLists right(b, steps);
    const auto make = [&](RowInWork& work) {
        if (work.steps < left[work.row].size()) {
            const Entry& x = left[work.row][work.steps];
            for (const Entry& y : right[x.col]) work.sum.add(y.col, x.value, y.value);
            return true;
        }
        if (work.sum.empty()) return false;
        auto [j, value] = work.sum.take_first();
        if (!is_zero(value)) work.entries.push_back({work.row, j, std::move(value)});
        return true;
    };
    return {a.rows(), b.cols(), make_rows(a.rows(), b.cols(), make, steps)};
}

Matrix times(const SparseMatrix& a, const Matrix& b, Steps& steps) {
    Matrix result = checked_zero_matrix(a.rows(), b.cols(), steps);
    const RowLists rows(a, steps);
    std::size_t limbs = 1;
    for (const Entry& x : a.entries()) limbs = std::max(limbs, outer_limbs(steps.pace(x.value)));
    const std::size_t terms = a.entries().size() / std::max<std::size_t>(a.rows(), 1) + 1;
    const double cost = static_cast<double>(terms) * product_cost(limbs, longest_limbs(b, steps));
    parallel_for(steps.context, result.entries().size(), cost, [&](std::size_t place) {
        const std::size_t j = place % b.cols();
        for (const Entry& x : rows[place / b.cols()]) add_product(result.entries()[place], x.value, b(x.col, j));
    });
    return result;
}

std::optional<SparseMatrix> with_columns_exchanged(const SparseMatrix& a, const SparseMatrix& kernel,
                                                   const SparseMatrix& more, Steps& steps) {
    const RowLists kernel_rows(kernel, steps);
    const RowLists more_rows(more, steps);
    Indices dropped(kernel.cols(), SIZE_MAX);
    for (std::size_t j = 0; j < kernel.rows(); ++j) {
        steps.pace();
        if (kernel_rows[j].size() != 1 || fmpz_is_pm1(raw(kernel_rows[j][0].value)) == 0) continue;
        // Where a row goes too, the same column keeps a symmetric matrix so.
        std::size_t& chosen = dropped[kernel_rows[j][0].col];
        if (chosen == SIZE_MAX || (j < more.rows() && !more_rows[j].empty())) chosen = j;
    }
    if (std::ranges::count(dropped, SIZE_MAX) != 0) return std::nullopt;
    Indices places(a.cols(), SIZE_MAX);
    std::size_t kept = 0;
    for (const std::size_t j : other_indices(dropped, a.cols())) places[j] = kept++;
    require_entries(a.entries().size() + more.entries().size(), 0, steps);
    std::vector<Entry> entries;
    for (const Entry& x : a.entries()) {
        if (places[x.col] != SIZE_MAX) entries.push_back({x.row, places[x.col], steps.pace(x.value)});
    }
    for (const Entry& x : more.entries()) entries.push_back({x.row, kept + x.col, steps.pace(x.value)});
    return SparseMatrix(a.rows(), kept + more.cols(), std::move(entries));
}

}  // namespace smith::detail::exact
