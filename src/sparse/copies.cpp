#include "sparse/copies.hpp"

#include <algorithm>
#include <atomic>

#include "cost/operations.hpp"
#include "sparse/vectors.hpp"

namespace smith::detail {

Matrix zero_matrix(std::size_t rows, std::size_t cols, Pace pace) {
    if (!fits_memory(real(rows) * real(cols) * sizeof(Integer), 0)) return Matrix(rows, cols);  // which refuses
    return {rows, cols, pace.zeros<Integer>(rows * cols)};
}

Matrix submatrix(const Matrix& a, const Indices& rows, const Indices& cols, Pace pace) {
    Matrix result = zero_matrix(rows.size(), cols.size(), pace);
    pace.each(rows.size(), result.entries().size(), [&](std::size_t i) {
        for (std::size_t j = 0; j < cols.size(); ++j) result(i, j) = a(rows[i], cols[j]);
    });
    return result;
}

Matrix transposed_submatrix(const Matrix& a, const Indices& rows, const Indices& cols, Pace pace) {
    constexpr std::size_t band = 16;  // rows read side by side, so that writes fill whole cache lines
    Matrix result = zero_matrix(cols.size(), rows.size(), pace);
    pace.each(ceil_div(rows.size(), band), result.entries().size(), [&](std::size_t k) {
        for (std::size_t j = 0; j < cols.size(); ++j) {
            for (std::size_t i = k * band; i < std::min((k + 1) * band, rows.size()); ++i)
                result(j, i) = a(rows[i], cols[j]);
        }
    });
    return result;
}

Matrix transposed(const Matrix& a, Pace pace) {
    return transposed_submatrix(a, index_range(0, a.rows()), index_range(0, a.cols()), pace);
}

SparseMatrix transposed(const SparseMatrix& a, Pace pace) {
    const auto entries = a.entries();
    // A counter for each column would take more memory than the entries.
    if (constexpr std::size_t most_columns_per_entry = 8; a.cols() / most_columns_per_entry > entries.size())
        return a.transposed();
    Dealer dealer(entries.size(), entries.size(), a.cols(), pace,
                  [&](std::size_t begin, std::size_t end, Indices& counts) {
                      for (const auto& entry : entries.subspan(begin, end - begin)) ++counts[entry.col];
                  });
    auto result = pace.zeros<SparseMatrix::Entry>(entries.size());
    dealer.deal([&](std::size_t begin, std::size_t end, Indices& next) {
        for (const auto& [i, j, x] : entries.subspan(begin, end - begin)) result[next[j]++] = {j, i, x};
    });
    return {a.cols(), a.rows(), std::move(result)};
}

double bytes_of(const SparseMatrix& a, Pace pace) {
    std::atomic<std::size_t> bytes = a.entries().size_bytes();
    pace.ranges(a.entries().size(), 0, [&](std::size_t begin, std::size_t end) {
        std::size_t own = 0;
        for (const auto& entry : a.entries().subspan(begin, end - begin)) own += heap_bytes(entry.value);
        bytes += own;
    });
    return real(bytes.load());
}

}  // namespace smith::detail
