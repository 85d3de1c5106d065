#include "base/shape.hpp"

#include <algorithm>

#include "base/fmpz.hpp"

namespace smith::detail {

Indices other_indices(const Indices& listed, std::size_t n) {
    std::vector<bool> is_listed(n);
    for (const std::size_t i : listed) is_listed[i] = true;
    Indices others = index_range(0, n);
    std::erase_if(others, [&](std::size_t i) { return is_listed[i]; });
    return others;
}

Matrix select_rows(const Matrix& a, const Indices& rows) { return submatrix(a, rows, index_range(0, a.cols())); }
Matrix select_columns(const Matrix& a, const Indices& cols) { return submatrix(a, index_range(0, a.rows()), cols); }

void set_rows(Matrix& target, const Indices& rows, Matrix block) {
    for (std::size_t i = 0; i < rows.size(); ++i) {
        std::move(block.row(i).begin(), block.row(i).end(), target.row(rows[i]).begin());
    }
}

void set_columns(Matrix& target, const Indices& cols, Matrix block) {
    for (std::size_t i = 0; i < block.rows(); ++i) {
        for (std::size_t j = 0; j < cols.size(); ++j) target(i, cols[j]) = std::move(block(i, j));
    }
}

Matrix transpose(Matrix a) {
    constexpr std::size_t band = 16;  // rows read side by side, so that writes fill whole cache lines
    Matrix result(a.cols(), a.rows());
    for (std::size_t top = 0; top < a.rows(); top += band) {
        for (std::size_t j = 0; j < a.cols(); ++j) {
            for (std::size_t i = top; i < std::min(top + band, a.rows()); ++i)
                fmpz_swap(raw(result(j, i)), raw(a(i, j)));
        }
    }
    return result;
}

Matrix pad_rows(const Indices& places, std::size_t rows, Matrix block) {
    Matrix result(rows, block.cols());
    set_rows(result, places, std::move(block));
    return result;
}

}  // namespace smith::detail
