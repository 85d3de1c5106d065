// Seeded test matrices and independent answers.
#pragma once

#include <cstddef>
#include <vector>

#include "base/random.hpp"
#include "runtime/context.hpp"
#include "smith/massager.hpp"
#include "smith/matrix.hpp"

namespace smith::testing {

using detail::Random;

/// Default options that outlive any context.
inline const Options default_options;

/// Uniform entries in [-2^(bits-1), 2^(bits-1)).
Matrix random_matrix(Random& random, std::size_t rows, std::size_t cols, std::size_t bits);
/// A product of unit triangular matrices with entries in {-1, 0, 1}, rows shuffled. Ill conditioned.
Matrix random_unimodular(Random& random, std::size_t n);
/// P diag(diagonal) Q for random unimodular P and Q; a short diagonal is padded with zeros.
Matrix planted_matrix(Random& random, std::size_t rows, std::size_t cols, const std::vector<Integer>& diagonal);
/// i^j mod p
Matrix vandermonde_matrix(std::size_t p);
/// n invariant factors: ones, then `count` factors, each the last one times a number up to `step`.
std::vector<Integer> random_chain(Random& random, std::size_t n, std::size_t count, std::size_t step);

/// By FLINT, sharing no code with the library. For small matrices.
std::vector<Integer> oracle_diagonal(const Matrix& a);
Integer oracle_determinant(const Matrix& a);

/// Adds a test failure for each part of Massager's contract that does not hold.
void expect_massager_of(const Matrix& a, const Massager& massager);

}  // namespace smith::testing
