// Shapes and blocks of matrices.
#pragma once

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

constexpr std::size_t ceil_div(std::size_t a, std::size_t b) { return (a + b - 1) / b; }
constexpr std::size_t round_up(std::size_t a, std::size_t multiple) { return ceil_div(a, multiple) * multiple; }

}  // namespace smith::detail
