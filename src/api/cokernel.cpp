#include "smith/cokernel.hpp"

#include "abelian/elements.hpp"
#include "abelian/residues.hpp"
#include "base/fmpz.hpp"
#include "drivers/basis.hpp"
#include "drivers/form.hpp"
#include "smith/error.hpp"
#include "sparse/copies.hpp"

namespace smith {

AbelianGroup cokernel(MatrixView a, Side relations, const Options& options) {
    return cokernel(a, Ring::integers(), relations, options);
}

AbelianGroup cokernel(MatrixView a, const Ring& ring, Side relations, const Options& options) {
    detail::Context context(options);
    return cokernel_of(compute_form_over(ring, a, context), ring, relations, context);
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
    return to_sparse(coordinates_of_rows(vectors, coordinate_map, group.torsion, context));
}

AnyBasis cokernel_basis(MatrixView matrix, Summands summands, Side relations, const Options& options) {
    detail::Context context(options);
    const bool is_sparse = matrix.sparse() != nullptr || summands == Summands::torsion;
    if (relations == Side::rows) return compute_basis(matrix, summands, is_sparse, context);
    return matrix.visit(
        [&](const auto& a) { return compute_basis(transposed(a, context), summands, is_sparse, context); });
}

AnyBasis cokernel_basis(MatrixView a, const Ring& ring, Side relations, const Options& options) {
    if (ring.is_integers()) return cokernel_basis(a, Summands::all, relations, options);
    detail::Context context(options);
    constexpr auto with_map = detail::CoordinateMap::wanted;
    AnyBasis basis = relations == Side::columns ? basis_modulo(a, ring, with_map, context)
                                                : basis_modulo(any_transposed(a, context), ring, with_map, context);
    for (AnyMatrix* part : {&basis.generators, &basis.coordinate_map})
        *part = stored(std::move(*part), a.sparse() != nullptr, context);
    return basis;
}

}  // namespace smith
