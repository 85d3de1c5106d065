#include "smith/cokernel.hpp"

#include "base/fmpz.hpp"
#include "drivers/basis.hpp"
#include "smith/error.hpp"
#include "sparse/copies.hpp"
#include "sparse/row_sum.hpp"

namespace smith {

AbelianGroup cokernel(MatrixView a, Side relations, const Options& options) {
    SmithForm form = smith_form(a, options);
    return {(relations == Side::columns ? form.rows : form.cols) - form.rank, std::move(form.torsion)};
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

AnyBasis cokernel_basis(MatrixView matrix, Summands summands, Side relations, const Options& options) {
    detail::Context context(options);
    const bool is_sparse = matrix.sparse() != nullptr || summands == Summands::torsion;
    if (relations == Side::rows) return compute_basis(matrix, summands, is_sparse, context);
    return matrix.visit(
        [&](const auto& a) { return compute_basis(transposed(a, context), summands, is_sparse, context); });
}

}  // namespace smith
