#include "arith/copies.hpp"

#include "cost/operations.hpp"

namespace smith::detail {

Matrix zero_matrix(std::size_t rows, std::size_t cols, Pace pace) {
    if (!fits_memory(real(rows) * real(cols) * sizeof(Integer), 0)) return Matrix(rows, cols);  // which refuses
    return {rows, cols, pace.zeros<Integer>(rows * cols)};
}

Matrix submatrix(const Matrix& a, const Indices& rows, const Indices& cols, Pace pace) {
    Matrix result = zero_matrix(rows.size(), cols.size(), pace);
    copy_block(view(a), rows, cols, Layout::plain, view(result), pace);
    return result;
}

Matrix transposed_submatrix(const Matrix& a, const Indices& rows, const Indices& cols, Pace pace) {
    Matrix result = zero_matrix(cols.size(), rows.size(), pace);
    copy_block(view(a), rows, cols, Layout::transposed, view(result), pace);
    return result;
}

Matrix transposed(const Matrix& a, Pace pace) {
    return transposed_submatrix(a, index_range(0, a.rows()), index_range(0, a.cols()), pace);
}

}  // namespace smith::detail
