#include "drivers/saturation.hpp"

#include "base/fmpz.hpp"
#include "drivers/long_lines.hpp"
#include "lattice/lattice.hpp"
#include "logged/bases.hpp"
#include "logged/logged.hpp"
#include "plan/planner.hpp"
#include "plan/routed.hpp"
#include "sparse/vectors.hpp"

namespace smith::detail {
namespace {

/// Without its zero rows.
Matrix hermite_rows(const Matrix& a, const RankBlock& block, Context& context) {
    return select_rows(compute_hermite(a, block, false, context).H, index_range(0, block.rank()));
}

/// The rows and the generators of the torsion that they leave generate the saturation.
BasicSaturation<SparseMatrix> sparse_saturation(const SparseMatrix& a, Context& context) {
    const SparseBasis basis = logged_basis(a, Summands::torsion, context);
    Vectors rows = rows_of(a, context);
    append(rows, rows_of(basis.generators));
    Vectors hermite =
        rows_of(logged_normal_form(matrix_of_rows(std::move(rows), a.cols(), context), integer_scalars(), context));
    hermite.resize(a.cols() - basis.group.free_rank);
    return {matrix_of_rows(std::move(hermite), a.cols(), context), product(basis.group.torsion)};
}

// Let B hold as many independent rows as there are, and C be a basis of the lattice of its columns. The columns of
// C^-1 B span all of Z^r, so its rows are a basis of the saturation. No kernel is formed, which could be far larger.
Saturation dense_saturation(const Matrix& a, Context& context) {
    if (a.rows() >= a.cols() && choose_long_lines(a, context)) {
        const SmithForm form = bordered_smith_form(a, context);
        if (form.rank == a.cols()) return {Matrix::identity(a.cols()), product(form.torsion)};
    }
    RankBlock block;
    Integer index = product(dense_smith_form(a, context, &block).torsion);
    if (block.rank() == a.cols()) return {Matrix::identity(a.cols()), std::move(index)};
    if (index == 1) return {hermite_rows(a, block, context), 1};
    const RankBlock own_block{index_range(0, block.rank()), block.cols};
    const Matrix b = select_rows(a, block.rows);
    const Matrix c = transpose(hermite_rows(b.transposed(), own_block.transposed(), context));
    const Matrix basis = solve_within_memory(c, b, "the saturation", context).numerator;
    return {hermite_rows(basis, own_block, context), std::move(index)};
}

}  // namespace

BasicSaturation<AnyMatrix> compute_saturation(const Input& input, Context& context) {
    const Routed a(input, Answer::vectors, context);
    const auto delivered = [&](auto found) {
        return BasicSaturation<AnyMatrix>{a.delivered(std::move(found.basis)), std::move(found.index)};
    };
    return a.is_sparse() ? delivered(sparse_saturation(a.sparse(), context))
                         : delivered(dense_saturation(a.dense(), context));
}

}  // namespace smith::detail
