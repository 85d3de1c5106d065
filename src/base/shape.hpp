// Shapes and blocks of matrices.
#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <span>
#include <string>
#include <vector>

#include "smith/matrix.hpp"

namespace smith::detail {

using Indices = std::vector<std::size_t>;

/// "3 x 4"
template <class AnyShape>
std::string shape_text(const AnyShape& a) {
    return std::to_string(a.rows()) + " x " + std::to_string(a.cols());
}

/// begin, begin + 1, ..., end - 1
inline Indices index_range(std::size_t begin, std::size_t end) {
    Indices result(end - begin);
    std::iota(result.begin(), result.end(), begin);
    return result;
}

inline Matrix submatrix(const Matrix& a, std::span<const std::size_t> rows, std::span<const std::size_t> cols) {
    Matrix result(rows.size(), cols.size());
    for (std::size_t i = 0; i < rows.size(); ++i) {
        for (std::size_t j = 0; j < cols.size(); ++j) result(i, j) = a(rows[i], cols[j]);
    }
    return result;
}

/// The indices below n that are not listed, ascending.
Indices other_indices(const Indices& listed, std::size_t n);

Matrix select_rows(const Matrix& a, const Indices& rows);
Matrix select_columns(const Matrix& a, const Indices& cols);
/// Row i of the block becomes row rows[i] of the target.
void set_rows(Matrix& target, const Indices& rows, Matrix block);
void set_columns(Matrix& target, const Indices& cols, Matrix block);
/// The transpose, without copying long entries.
Matrix transpose(Matrix a);

/// A matrix of that many rows, which are zero but for those of the block, at `places`.
Matrix pad_rows(const Indices& places, std::size_t rows, Matrix block);

/// Selects a nonsingular block A11 of a matrix A. Once it is proved that no larger one exists, its order is the rank.
struct RankBlock {
    Indices rows, cols;

    [[nodiscard]] std::size_t rank() const { return rows.size(); }
    /// Whether A11 is all of a, up to the order of its rows and columns.
    template <class AnyShape>
    [[nodiscard]] bool fills(const AnyShape& a) const {
        return rank() == a.rows() && rank() == a.cols();
    }
    [[nodiscard]] RankBlock ascending() const {
        RankBlock sorted = *this;
        std::ranges::sort(sorted.rows);
        std::ranges::sort(sorted.cols);
        return sorted;
    }

    /// The same block of the transpose.
    [[nodiscard]] RankBlock transposed() const { return {cols, rows}; }
};

constexpr std::size_t ceil_div(std::size_t a, std::size_t b) { return (a + b - 1) / b; }
constexpr std::size_t round_up(std::size_t a, std::size_t multiple) { return ceil_div(a, multiple) * multiple; }

}  // namespace smith::detail
