// Invariants of an integer matrix of any shape and rank. Every answer is proved before it is returned.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "smith/ring.hpp"
#include "smith/storage.hpp"

namespace smith {

/// The Smith form diag(1, ..., 1, torsion..., 0, ..., 0) of a rows x cols matrix.
struct SMITH_API SmithForm {
    std::size_t rows = 0;
    std::size_t cols = 0;
    /// The number of nonzero invariant factors.
    std::size_t rank = 0;
    /// The invariant factors above 1, each dividing the next.
    std::vector<Integer> torsion;

    /// All min(rows, cols) invariant factors: ones first, zeros last.
    [[nodiscard]] std::vector<Integer> diagonal() const;

    friend bool operator==(const SmithForm&, const SmithForm&) = default;
};

/// The group Z^free_rank + Z/torsion[0] + Z/torsion[1] + ...
struct SMITH_API AbelianGroup {
    std::size_t free_rank = 0;
    /// The orders above 1, each dividing the next.
    std::vector<Integer> torsion;

    /// As "Z^2 + (Z/2)^3 + Z/12"; the trivial group is "0".
    [[nodiscard]] std::string to_string() const;

    friend bool operator==(const AbelianGroup&, const AbelianGroup&) = default;
};

/// The S of U A V = S, with U and V invertible. Over Z/m the factors are divisors of m, with 0 for m itself, and the
/// rank counts the others. A dense matrix of order n costs a few eliminations, of n^3 operations on words, for each
/// word of its entries. A sparse one costs its elimination, and the same for the dense cores that this leaves.
SMITH_API SmithForm smith_form(MatrixView a, const Ring& ring, const Options& options = {});
inline SmithForm smith_form(MatrixView a, const Options& options = {}) {
    return smith_form(a, Ring::integers(), options);
}

/// Over the rationals. A full rank costs one elimination; any other is proved by solutions.
SMITH_API std::size_t rank(MatrixView a, const Options& options = {});
/// Over Z/p it costs the form. Throws InputError unless the modulus is a prime.
SMITH_API std::size_t rank(MatrixView a, const Ring& ring, const Options& options = {});

/// With its sign; 1 for 0 x 0. It costs about as much as the form. Throws InputError unless a is square.
SMITH_API Integer determinant(MatrixView a, const Options& options = {});
/// Over Z/m it costs one elimination.
SMITH_API Integer determinant(MatrixView a, const Ring& ring, const Options& options = {});

/// Whether a is square with determinant 1 or -1. A no usually costs one elimination.
SMITH_API bool is_unimodular(MatrixView a, const Options& options = {});

inline SmithForm smith_form(const Matrix& a, const Options& options = {}) { return smith_form(MatrixView(a), options); }
inline SmithForm smith_form(const SparseMatrix& a, const Options& options = {}) {
    return smith_form(MatrixView(a), options);
}
inline std::size_t rank(const Matrix& a, const Options& options = {}) { return rank(MatrixView(a), options); }
inline std::size_t rank(const SparseMatrix& a, const Options& options = {}) { return rank(MatrixView(a), options); }
inline Integer determinant(const Matrix& a, const Options& options = {}) { return determinant(MatrixView(a), options); }
inline Integer determinant(const SparseMatrix& a, const Options& options = {}) {
    return determinant(MatrixView(a), options);
}
inline bool is_unimodular(const Matrix& a, const Options& options = {}) {
    return is_unimodular(MatrixView(a), options);
}
inline bool is_unimodular(const SparseMatrix& a, const Options& options = {}) {
    return is_unimodular(MatrixView(a), options);
}

}  // namespace smith
