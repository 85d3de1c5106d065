#include "smith/cokernel.hpp"

#include "core/fmpz.hpp"
#include "core/sparse_product.hpp"
#include "cost/model.hpp"
#include "lattice/lattice.hpp"
#include "smith/error.hpp"

namespace smith {
namespace detail {
namespace {

AbelianGroup presented_group(SmithForm form, Side relations) {
    return {(relations == Side::columns ? form.rows : form.cols) - form.rank, std::move(form.torsion)};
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
    const detail::StandardFloats floats;
    if (vectors.cols() != coordinate_map.cols()) {
        throw InputError("the vectors have " + std::to_string(vectors.cols()) + " entries, not " +
                         std::to_string(coordinate_map.cols()));
    }
    const SparseMatrix sums = detail::sparse_product(vectors, coordinate_map.transposed());
    std::vector<SparseMatrix::Entry> entries(sums.entries().begin(), sums.entries().end());
    for (auto& entry : entries) {
        if (entry.col < group.torsion.size()) detail::reduce(entry.value, group.torsion[entry.col]);
    }
    return {sums.rows(), sums.cols(), std::move(entries)};
}

CokernelBasis cokernel_basis(const Matrix& a, Side relations, const Options& options) {
    detail::Context context(options);
    return relations == Side::rows ? detail::compute_cokernel_basis(a, context)
                                   : detail::compute_cokernel_basis(a.transposed(), context);
}

CokernelBasis cokernel_basis(const SparseMatrix& a, Side relations, const Options& options) {
    detail::Context(options).require_memory(detail::dense_bytes(a.rows(), a.cols()), "a basis of the cokernel");
    return cokernel_basis(a.dense(), relations, options);
}

}  // namespace smith
