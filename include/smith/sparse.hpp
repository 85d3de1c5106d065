// Generators, kernels, multipliers and solutions of a matrix that is never made dense.
//
// Each function means what its namesake without "sparse_" means. Those take the same route for a matrix with few
// nonzeros, but their argument and result are dense.
#pragma once

#include <optional>
#include <vector>

#include "smith/cokernel.hpp"
#include "smith/massager.hpp"
#include "smith/solve.hpp"
#include "smith/transform.hpp"

namespace smith {

/// The free summands of a large matrix can take far more room than the finite ones.
enum class Summands { all, torsion };

/// With Summands::torsion the two matrices have no rows for the free summands. The group is whole either way.
SMITH_API SparseBasis sparse_cokernel_basis(const SparseMatrix& a, Side relations = Side::columns,
                                            Summands summands = Summands::all, const Options& options = {});

SMITH_API SparseMatrix sparse_integer_kernel(const SparseMatrix& a, const Options& options = {});

/// A Transform in sparse matrices.
struct SparseTransform {
    std::vector<Integer> S;
    std::optional<SparseMatrix> U;
    std::optional<SparseMatrix> V;
    std::optional<SparseMatrix> Uinv;
    std::optional<SparseMatrix> Vinv;

    friend bool operator==(const SparseTransform&, const SparseTransform&) = default;
};

/// (V, Uinv) and (U, Vinv) are the sparse pairs. U with V holds the inverse of a block of a, which is often dense.
SMITH_API SparseTransform sparse_transform(const SparseMatrix& a, Multipliers wanted = {.U = true, .V = true},
                                           const Options& options = {});

SMITH_API SparseMatrix sparse_hermite_form(const SparseMatrix& a, Side side = Side::rows, const Options& options = {});

SMITH_API Massager sparse_massager(const SparseMatrix& a, const Options& options = {});

SMITH_API std::optional<RationalMatrix> sparse_solve(const SparseMatrix& a, const Matrix& b,
                                                     const Options& options = {});
SMITH_API IntegerSolution sparse_solve_integer(const SparseMatrix& a, const Matrix& b, const Options& options = {});

}  // namespace smith
