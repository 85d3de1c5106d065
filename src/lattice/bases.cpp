#include "lattice/bases.hpp"

#include "core/sparse_product.hpp"
#include "lattice/lattice.hpp"

namespace smith::detail {
namespace {

SparseMatrix rows_from(const SparseMatrix& a, std::size_t first) {
    std::vector<SparseMatrix::Entry> entries;
    for (const auto& entry : a.entries()) {
        if (entry.row >= first) entries.push_back({entry.row - first, entry.col, entry.value});
    }
    return {a.rows() - first, a.cols(), std::move(entries)};
}

}  // namespace

SparseBasis compute_sparse_basis(const SparseMatrix& a, Context& context) {
    const CokernelBasis basis = compute_cokernel_basis(a.dense(), context);
    return {basis.group, SparseMatrix(basis.generators), SparseMatrix(basis.coordinate_map)};
}

std::vector<SparseBasis> compute_homology_bases(std::span<const SparseMatrix> boundaries, Context& context) {
    std::vector<SparseBasis> bases;
    for (std::size_t k = 0; k <= boundaries.size(); ++k) {
        const std::size_t cells = k == 0 ? boundaries[0].rows() : boundaries[k - 1].cols();
        const SparseBasis dual = compute_sparse_basis(k == 0 ? SparseMatrix(0, cells, {}) : boundaries[k - 1], context);
        const SparseMatrix cycles = rows_from(dual.coordinate_map, dual.group.torsion.size());
        const SparseMatrix retraction = rows_from(dual.generators, dual.group.torsion.size());
        const SparseBasis quotient =
            compute_sparse_basis(k == boundaries.size() ? SparseMatrix(0, cycles.rows(), {})
                                                        : sparse_product(retraction, boundaries[k]).transposed(),
                                 context);
        bases.push_back({quotient.group, sparse_product(quotient.generators, cycles),
                         sparse_product(quotient.coordinate_map, retraction)});
    }
    return bases;
}

}  // namespace smith::detail
