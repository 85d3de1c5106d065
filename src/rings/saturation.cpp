#include "rings/saturation.hpp"

#include "core/fmpz.hpp"
#include "lattice/lattice.hpp"
#include "plan/dense.hpp"
#include "plan/invariants.hpp"

namespace smith::detail {
namespace {

/// Without its zero rows.
Matrix hermite_rows(const Matrix& a, const RankBlock& block, Context& context) {
    return select_rows(compute_hermite(a, block, false, context).H, index_range(0, block.rank()));
}

}  // namespace

// Let B hold as many independent rows as there are, and C be a basis of the lattice of its columns. The columns of
// C^-1 B span all of Z^r, so its rows are a basis of the saturation. No kernel is formed, which could be far larger.
Saturation compute_saturation(const Matrix& a, Context& context) {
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
