#pragma once

#include "base/fmpz.hpp"
#include "coreless/compressed.hpp"
#include "support/matrices.hpp"

namespace smith::testing {

/// Of a connected graph with about `more` further edges at each vertex, and multiplicities up to `heaviest`.
inline Matrix random_laplacian(Random& random, std::size_t n, std::size_t more, std::int64_t heaviest) {
    Matrix a(n, n);
    for (std::size_t k = 1; k < (more + 1) * n; ++k) {
        const std::size_t i = k % n;
        const std::size_t j = k < n ? k - 1 : random.below(n);
        const Integer weight = random.between(1, heaviest);
        a(i, i) += weight;
        a(j, j) += weight;
        a(i, j) -= weight;
        a(j, i) -= weight;
    }
    return a;
}

/// Symmetric and dominant: such a Laplacian with a sink beside one vertex, and some signs changed.
inline Matrix random_dominant(Random& random, std::size_t n, std::size_t more, std::int64_t heaviest, bool has_signs) {
    Matrix a = random_laplacian(random, n, more, heaviest);
    a(0, 0) += 1;
    for (std::size_t i = 0; has_signs && i < n; ++i) {
        for (std::size_t j = 0; j < i; ++j) a(j, i) = a(i, j) *= 2 * random.between(0, 1) - 1;
    }
    return a;
}

/// With a few entries up to that size in each row and column.
inline Matrix random_sparse(Random& random, std::size_t rows, std::size_t cols, std::size_t each,
                            std::int64_t largest) {
    Matrix a(rows, cols);
    for (std::size_t k = 0; k < each * rows; ++k) {
        const std::size_t j = k < 2 * rows ? (k + k / rows) % cols : random.below(cols);
        a(k % rows, j) = random.between(1, largest) * (2 * random.between(0, 1) - 1);
    }
    return a;
}

/// No line may be zero.
inline detail::Compressed compressed(const Matrix& a) {
    return detail::Compressed::of(detail::make_block(SparseMatrix(a), {}), {}).value();
}

}  // namespace smith::testing
