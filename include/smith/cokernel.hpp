// The abelian group that a matrix presents: Z^n modulo its columns, or modulo its rows.
#pragma once

#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "smith/form.hpp"
#include "smith/hermite.hpp"
#include "smith/storage.hpp"

namespace smith {

/// Z^rows modulo the columns, or Z^cols modulo the rows. It costs the form.
SMITH_API AbelianGroup cokernel(MatrixView a, Side relations = Side::columns, const Options& options = {});
/// Over Z/m the group is finite: a free summand has the order m.
SMITH_API AbelianGroup cokernel(MatrixView a, const Ring& ring, Side relations = Side::columns,
                                const Options& options = {});
inline AbelianGroup cokernel(const Matrix& a, Side relations = Side::columns, const Options& options = {}) {
    return cokernel(MatrixView(a), relations, options);
}
inline AbelianGroup cokernel(const SparseMatrix& a, Side relations = Side::columns, const Options& options = {}) {
    return cokernel(MatrixView(a), relations, options);
}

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

/// The same in the storage that the route gave it.
struct AnyBasis {
    AbelianGroup group;
    AnyMatrix generators;
    AnyMatrix coordinate_map;
};

/// The free summands of a large matrix can take far more room than the finite ones.
enum class Summands { all, torsion };

/// With Summands::torsion the two matrices have no rows for the free summands. The group is whole either way.
/// It costs a few times the form, and the room of the result.
SMITH_API AnyBasis cokernel_basis(MatrixView a, Summands summands, Side relations = Side::columns,
                                  const Options& options = {});
/// With all the summands. Over Z/m it costs a kernel, and a solution for each summand.
SMITH_API AnyBasis cokernel_basis(MatrixView a, const Ring& ring, Side relations = Side::columns,
                                  const Options& options = {});

/// A CokernelBasis for a Matrix, and a SparseBasis for a SparseMatrix.
template <class M>
requires std::same_as<M, Matrix> || std::same_as<M, SparseMatrix>
auto cokernel_basis(const M& a, Summands summands, Side relations = Side::columns, const Options& options = {}) {
    AnyBasis basis = cokernel_basis(MatrixView(a), summands, relations, options);
    return std::conditional_t<std::same_as<M, Matrix>, CokernelBasis, SparseBasis>{
        std::move(basis.group), stored_as<M>(std::move(basis.generators), options),
        stored_as<M>(std::move(basis.coordinate_map), options)};
}

// Without the summands, the result is dense for either storage.
inline CokernelBasis cokernel_basis(const Matrix& a, Side relations = Side::columns, const Options& options = {}) {
    return cokernel_basis(a, Summands::all, relations, options);
}
inline CokernelBasis cokernel_basis(const SparseMatrix& a, Side relations = Side::columns,
                                    const Options& options = {}) {
    SparseBasis basis = cokernel_basis(a, Summands::all, relations, options);
    return {std::move(basis.group), to_dense(std::move(basis.generators), options),
            to_dense(std::move(basis.coordinate_map), options)};
}

}  // namespace smith
