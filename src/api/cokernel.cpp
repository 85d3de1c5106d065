#include "smith/cokernel.hpp"

#include "core/fmpz.hpp"
#include "lattice/bases.hpp"
#include "lattice/lattice.hpp"
#include "plan/invariants.hpp"
#include "plan/planner.hpp"
#include "smith/error.hpp"
#include "sparse/copies.hpp"
#include "sparse/row_sum.hpp"

namespace smith {
namespace detail {
namespace {

AbelianGroup presented_group(SmithForm form, Side relations) {
    return {(relations == Side::columns ? form.rows : form.cols) - form.rank, std::move(form.torsion)};
}

CokernelBasis dense_basis_of(const SparseMatrix& a, Side relations, Context& context) {
    SparseBasis basis = relations == Side::rows ? compute_sparse_basis(a, context)
                                                : compute_sparse_basis(transposed(a, context), context);
    return {std::move(basis.group), whole_matrix(basis.generators, context),
            whole_matrix(basis.coordinate_map, context)};
}

}  // namespace
}  // namespace detail

AbelianGroup cokernel(const Matrix& a, Side relations, const Options& options) {
    return detail::presented_group(smith_form(a, options), relations);
}

AbelianGroup cokernel(const SparseMatrix& a, Side relations, const Options& options) {
    return detail::presented_group(smith_form(a, options), relations);
}

std::vector<Integer> CokernelBasis::coordinates(std::span<const Integer> vector) const {
    const detail::StandardFloats floats;  // FLINT 3 multiplies long integers in doubles
    if (vector.size() != coordinate_map.cols()) {
        throw InputError("the vector has " + std::to_string(vector.size()) +
                         " entries, but the group is a quotient of Z^" + std::to_string(coordinate_map.cols()));
    }
    std::vector<Integer> result(coordinate_map.rows());
    for (std::size_t i = 0; i < result.size(); ++i) {
        for (std::size_t j = 0; j < vector.size(); ++j) detail::add_product(result[i], coordinate_map(i, j), vector[j]);
        if (i < group.torsion.size()) detail::reduce(result[i], group.torsion[i]);
    }
    return result;
}

SparseMatrix SparseBasis::coordinates(const SparseMatrix& vectors) const {
    const Options options;
    detail::Context context(options);
    if (vectors.cols() != coordinate_map.cols()) {
        throw InputError("the vectors have " + std::to_string(vectors.cols()) + " entries, not " +
                         std::to_string(coordinate_map.cols()));
    }
    detail::Vectors result =
        combinations(detail::rows_of(coordinate_map), detail::columns_of(vectors), vectors.rows(), context);
    reduce_first(result, group.torsion, context);
    return matrix_of_columns(std::move(result), vectors.rows(), context);
}

SparseBasis sparse_cokernel_basis(const SparseMatrix& a, Side relations, Summands summands, const Options& options) {
    detail::Context context(options);
    return relations == Side::rows ? compute_sparse_basis(a, context, summands)
                                   : compute_sparse_basis(transposed(a, context), context, summands);
}

CokernelBasis cokernel_basis(const Matrix& a, Side relations, const Options& options) {
    detail::Context context(options);
    if (suits_logged_elimination(a, context)) return detail::dense_basis_of(SparseMatrix(a), relations, context);
    return relations == Side::rows ? compute_cokernel_basis(a, context)
                                   : compute_cokernel_basis(transposed(a, context), context);
}

CokernelBasis cokernel_basis(const SparseMatrix& a, Side relations, const Options& options) {
    detail::Context context(options);
    return detail::dense_basis_of(a, relations, context);
}

}  // namespace smith
