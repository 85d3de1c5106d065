// Inputs of every shape and rank for the tests of multipliers.
#pragma once

#include <algorithm>
#include <vector>

#include "base/fmpz.hpp"
#include "support/matrices.hpp"

namespace smith::testing {

/// diag(1, ..., n): no entry of its massager is a unit.
inline Matrix counting_diagonal(std::size_t n) {
    Matrix a(n, n);
    for (std::size_t i = 0; i < n; ++i) a(i, i) = i + 1;
    return a;
}

/// Degenerate matrices, then `count` planted, sparse and random ones with at most `side` rows and columns.
inline std::vector<Matrix> sample_matrices(std::uint64_t seed, std::size_t count, std::size_t side) {
    std::vector<Matrix> samples = {Matrix(0, 0),
                                   Matrix(0, 3),
                                   Matrix(3, 0),
                                   Matrix(2, 3),
                                   {{-5}},
                                   {{6, 10, 15}},
                                   {{6}, {10}, {0}, {15}},
                                   {{0, 0}, {0, 2}},
                                   {{0, 4, 0}, {0, 6, 9}},
                                   {{2, 0}, {0, 3}},
                                   {{2, -1, -1}, {-1, 2, -1}, {-1, -1, 2}},
                                   counting_diagonal(side),
                                   vandermonde_matrix(11)};
    Random random(seed);
    for (std::size_t i = 0; i < count; ++i) {
        const std::size_t rows = 1 + random.below(side);
        const std::size_t cols = random.below(3) == 0 ? rows : 1 + random.below(side);
        const std::size_t rank = random.below(2) == 0 ? std::min(rows, cols) : 1 + random.below(std::min(rows, cols));
        if (i % 4 == 0) {
            const std::size_t step = std::size_t{1} << (2 + random.below(4) * 8);
            samples.push_back(
                planted_matrix(random, rows, cols, random_chain(random, rank, random.below(rank + 1), step)));
        } else if (i % 4 == 1) {
            samples.push_back(random_matrix(random, rows, rank, 3) * random_matrix(random, rank, cols, 3));
        } else if (i % 4 == 2) {
            samples.push_back(random_matrix(random, rows, cols, 2 + 23 * random.below(4)));
        } else {
            Matrix& a = samples.emplace_back(rows, cols);
            const Integer scale = random.below(2) == 0 ? 6 : 6 * 1048583;
            for (std::size_t terms = 2 * rank; terms-- > 0;) {
                a(random.below(rows), random.below(cols)) =
                    random.between(-9, 9) * detail::power(scale, random.below(4));
            }
        }
    }
    return samples;
}

inline std::size_t oracle_rank(const Matrix& a) {
    const std::vector<Integer> diagonal = oracle_diagonal(a);
    return diagonal.size() - static_cast<std::size_t>(std::count(diagonal.begin(), diagonal.end(), 0));
}

inline Integer largest_entry(const Matrix& a) {
    Integer largest;
    for (const Integer& x : a.entries()) largest = std::max(largest, detail::abs(x));
    return largest;
}

}  // namespace smith::testing
