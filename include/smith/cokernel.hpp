// The abelian group that a matrix presents: Z^n modulo its columns, or modulo its rows.
#pragma once

#include <span>
#include <vector>

#include "smith/form.hpp"
#include "smith/hermite.hpp"
#include "smith/matrix.hpp"
#include "smith/options.hpp"

namespace smith {

/// Z^rows modulo the columns, or Z^cols modulo the rows. A sparse matrix is never made dense.
SMITH_API AbelianGroup cokernel(const Matrix& a, Side relations = Side::columns, const Options& options = {});
SMITH_API AbelianGroup cokernel(const SparseMatrix& a, Side relations = Side::columns, const Options& options = {});

/// An isomorphism between Z^n modulo the relations and a sum of g cyclic groups: first the torsion factors in
/// their order, then the free ones. Both matrices are g x n, whichever side holds the relations.
struct SMITH_API CokernelBasis {
    AbelianGroup group;
    /// Row i is a vector of Z^n that generates summand i.
    Matrix generators;
    /// Row i times a vector is its coordinate i. A torsion row is reduced modulo its factor.
    Matrix coordinate_map;

    /// The g coordinates of a vector, the torsion ones in [0, factor). Throws InputError unless it has n entries.
    [[nodiscard]] std::vector<Integer> coordinates(std::span<const Integer> vector) const;

    friend bool operator==(const CokernelBasis&, const CokernelBasis&) = default;
};

SMITH_API CokernelBasis cokernel_basis(const Matrix& a, Side relations = Side::columns, const Options& options = {});
/// Throws ResourceError if the dense result does not fit in memory.
SMITH_API CokernelBasis cokernel_basis(const SparseMatrix& a, Side relations = Side::columns,
                                       const Options& options = {});

/// The same isomorphism in sparse matrices.
struct SMITH_API SparseBasis {
    AbelianGroup group;
    SparseMatrix generators;
    SparseMatrix coordinate_map;

    /// Row i of the result has the coordinates of row i of `vectors`, the torsion ones in [0, factor).
    /// Throws InputError unless the vectors have n entries.
    [[nodiscard]] SparseMatrix coordinates(const SparseMatrix& vectors) const;

    friend bool operator==(const SparseBasis&, const SparseBasis&) = default;
};

}  // namespace smith
