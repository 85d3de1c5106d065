#include "drivers/saturation.hpp"

#include "base/fmpz.hpp"
#include "invariants/dense.hpp"
#include "invariants/invariants.hpp"
#include "lattice/lattice.hpp"
#include "logged/bases.hpp"
#include "logged/logged.hpp"
#include "plan/planner.hpp"
#include "sparse/vectors.hpp"

namespace smith::detail {
namespace {

/// Without its zero rows.
Matrix hermite_rows(const Matrix& a, const RankBlock& block, Context& context) {
    return select_rows(compute_hermite(a, block, false, context).H, index_range(0, block.rank()));
}

/// The rows and the generators of the torsion that they leave generate the saturation.
Saturation sparse_saturation(const SparseMatrix& a, Context& context) {
    const SparseBasis basis = compute_sparse_basis(a, context, Summands::torsion);
    Vectors rows = rows_of(a, context);
    append(rows, rows_of(basis.generators));
    Vectors hermite = rows_of(compute_sparse_hermite(matrix_of_rows(std::move(rows), a.cols(), context), context));
    hermite.resize(a.cols() - basis.group.free_rank);
    return {whole_matrix(matrix_of_rows(std::move(hermite), a.cols(), context), context), product(basis.group.torsion)};
}

}  // namespace

// Let B hold as many independent rows as there are, and C be a basis of the lattice of its columns. The columns of
// C^-1 B span all of Z^r, so its rows are a basis of the saturation. No kernel is formed, which could be far larger.
Saturation compute_saturation(const Matrix& a, Context& context) {
    if (suits_logged_elimination(a, context)) return sparse_saturation(SparseMatrix(a), context);
    const SmithForm form = compute_smith_form(a, context);
    Integer index = product(form.torsion);
    if (form.rank == a.cols()) return {Matrix::identity(a.cols()), std::move(index)};
    const RankBlock block = full_rank_block(a, context);
    if (index == 1) return {hermite_rows(a, block, context), 1};
    const RankBlock own_block{index_range(0, form.rank), block.cols};
    const Matrix b = select_rows(a, block.rows);
    const Matrix c = transpose(hermite_rows(b.transposed(), own_block.transposed(), context));
    const Matrix basis = solve_within_memory(c, b, "the saturation", context).numerator;
    return {hermite_rows(basis, own_block, context), std::move(index)};
}

}  // namespace smith::detail
