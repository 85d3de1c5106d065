#pragma once

#include <vector>

#include "smith/storage.hpp"

namespace smith {

/// A Smith massager of a nonsingular n x n matrix A, without its trivial part:
///
///     A M = 0 cmod S,    T + U M = 0 cmod S,    det S = |det A|,
///
/// where "cmod S" reduces column j modulo S[j]. M and T are reduced cmod S, and row i of U modulo S[i].
struct SMITH_API Massager {
    std::vector<Integer> S;  ///< The k invariant factors above 1, each dividing the next.
    Matrix M;                ///< n x k
    Matrix U;                ///< k x n
    Matrix T;                ///< k x k, unit upper triangular

    /// The same tuple with k = n: S starts with ones, T with an identity, M and U with zeros.
    [[nodiscard]] Massager padded() const;
    /// W = -T^-1 U, with W M = I cmod S: (S, M) is a massager in the form (S, F) and W its witness.
    [[nodiscard]] Matrix witness() const;

    friend bool operator==(const Massager&, const Massager&) = default;
};

/// It costs the form, and the room of M and U.
/// Throws InputError unless a is square, and SingularMatrix, a kind of InputError, unless it is nonsingular.
SMITH_API Massager massager(MatrixView a, const Options& options = {});
inline Massager massager(const Matrix& a, const Options& options = {}) { return massager(MatrixView(a), options); }

}  // namespace smith
