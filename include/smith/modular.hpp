// Matrices over Z/m for any m >= 2, whose primes need not be known. A smaller m throws InputError.
// The entries of an argument may be any integers. Those of a result lie in [0, m).
#pragma once

#include <optional>
#include <vector>

#include "smith/form.hpp"
#include "smith/hermite.hpp"
#include "smith/matrix.hpp"
#include "smith/options.hpp"
#include "smith/sparse.hpp"
#include "smith/transform.hpp"
#include "smith/verify.hpp"

namespace smith {

/// The factors are divisors of m, with 0 for m itself, and the rank counts the others.
/// A large sparse matrix is never made dense.
SMITH_API SmithForm smith_form_modulo(const Matrix& a, const Integer& m, const Options& options = {});
SMITH_API SmithForm smith_form_modulo(const SparseMatrix& a, const Integer& m, const Options& options = {});

/// U A V = S modulo m, with U and V invertible modulo m.
SMITH_API Transform transform_modulo(const Matrix& a, const Integer& m, Multipliers wanted = {.U = true, .V = true},
                                     const Options& options = {});

/// Whether this is such a transform. It must hold U or Uinv, and V or Vinv.
SMITH_API Verdict verify_modulo(const Matrix& a, const Transform& transform, const Integer& m,
                                const Options& options = {});

/// The row form is the one echelon matrix with the row span of A whose pivots divide m, whose entries above a pivot
/// lie in [0, pivot), and whose last rows span all vectors of that span that start with as many zeros. It has no zero
/// rows, and may have more rows than A. The column form is the transposed row form of A^T.
SMITH_API Matrix howell_form(const Matrix& a, const Integer& m, Side side = Side::rows, const Options& options = {});

/// U A = H modulo m for the row form, and A U = H for the column form. U need not be square.
SMITH_API HermiteTransform howell_transform(const Matrix& a, const Integer& m, Side side = Side::rows,
                                            const Options& options = {});

/// {x : A x = 0 modulo m} is the direct sum of the cyclic groups that the columns generate.
struct ModularKernel {
    Matrix generators;
    /// One for each column: above 1, and each dividing the next.
    std::vector<Integer> orders;

    friend bool operator==(const ModularKernel&, const ModularKernel&) = default;
};

SMITH_API ModularKernel kernel_modulo(const Matrix& a, const Integer& m, const Options& options = {});

/// An X with A X = B modulo m; empty if there is none. Throws InputError unless A and B have the same number of rows.
SMITH_API std::optional<Matrix> solve_modulo(const Matrix& a, const Matrix& b, const Integer& m,
                                             const Options& options = {});

// Each of these means what its namesake without "sparse_" means, for a matrix that is not made dense if it is large.
// The namesakes take the same route for a matrix with few nonzeros.

/// (V, Uinv) and (U, Vinv) are the sparse pairs, as for sparse_transform.
SMITH_API SparseTransform sparse_transform_modulo(const SparseMatrix& a, const Integer& m,
                                                  Multipliers wanted = {.U = true, .V = true},
                                                  const Options& options = {});
SMITH_API Verdict sparse_verify_modulo(const SparseMatrix& a, const SparseTransform& transform, const Integer& m,
                                       const Options& options = {});

SMITH_API SparseMatrix sparse_howell_form(const SparseMatrix& a, const Integer& m, Side side = Side::rows,
                                          const Options& options = {});

/// A ModularKernel in a sparse matrix.
struct SparseModularKernel {
    SparseMatrix generators;
    std::vector<Integer> orders;

    friend bool operator==(const SparseModularKernel&, const SparseModularKernel&) = default;
};

SMITH_API SparseModularKernel sparse_kernel_modulo(const SparseMatrix& a, const Integer& m,
                                                   const Options& options = {});

SMITH_API std::optional<Matrix> sparse_solve_modulo(const SparseMatrix& a, const Matrix& b, const Integer& m,
                                                    const Options& options = {});

}  // namespace smith
