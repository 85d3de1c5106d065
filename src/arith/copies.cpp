#include "arith/copies.hpp"

#include <algorithm>

#include "cost/operations.hpp"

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

}  // namespace smith::detail
