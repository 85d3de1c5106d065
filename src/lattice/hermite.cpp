// The row lattice of a matrix A_c of full column rank is {v : v x is an integer for each x with A_c x = 0 mod 1}.
// A massager gives those x, and their echelon form the Hermite basis H_c. If A_c holds the first independent
// columns of A, and the others are A_c X, then the Hermite form has H_c and H_c X in their places.

#include "arith/entries.hpp"
#include "lattice/kernel_split.hpp"
#include "lattice/lattice.hpp"
#include "lattice/rank_profile.hpp"
#include "lattice/reduction.hpp"
#include "lattice/short_vectors.hpp"
#include "sparse/copies.hpp"
// After base/fmpz.hpp, which includes GMP first.
#include <flint/ulong_extras.h>

namespace smith::detail {
namespace {

/// Whether each column outside the block depends on earlier columns of the block alone.
bool is_rank_profile(const Indices& cols, const Matrix& x) {
    const Indices others = other_indices(cols, cols.size() + x.cols());
    for (std::size_t i = 0; i < cols.size(); ++i) {
        for (std::size_t j = 0; j < others.size() && others[j] < cols[i]; ++j) {
            if (!is_zero(x(i, j))) return false;
        }
    }
    return true;
}

/// The first independent columns modulo the next prime at which these rows stay independent.
Indices likely_rank_profile(const Matrix& a, const Indices& rows, ulong& prime, Context& context) {
    const Matrix columns = transposed_submatrix(a, rows, index_range(0, a.cols()), context);
    Indices cols;
    while (cols.size() < rows.size()) cols = first_independent_rows(columns, prime = n_nextprime(prime, 1), context);
    return cols;
}

/// Splitting off the left kernel gives P A_c = [C; 0], and U = diag(H_c C^-1, I) P.
Matrix hermite_multiplier(const Matrix& a, const RankBlock& block, const Matrix& h, Context& context) {
    const Phase phase(context, "multipliers");
    const std::size_t r = block.rank();
    const KernelSplit left(a.transposed(), block.transposed(), context);
    const Matrix block_transposed = left.times_d(transpose(submatrix(a, block.rows, block.cols)));
    Matrix u = transpose(
        left.q_times(solve_within_memory(block_transposed, transpose(submatrix(h, index_range(0, r), block.cols)),
                                         "the multiplier of the Hermite form", context)
                         .numerator));
    if (r < a.rows() && is_worth_reducing(a, context)) {
        Matrix first = select_rows(u, index_range(0, r));
        Matrix kernel = select_rows(u, index_range(r, a.rows()));
        reduce_last_rows(kernel, kernel.rows(), context);
        reduce_modulo(first, kernel, context);
        set_rows(u, index_range(0, r), std::move(first));
        set_rows(u, index_range(r, a.rows()), std::move(kernel));
    }
    return u;
}

}  // namespace

HermiteTransform compute_hermite(const Matrix& a, RankBlock block, bool with_transform, Context& context) {
    const std::size_t r = block.rank();
    RationalMatrix x = KernelSplit(a, block, context).x();
    // No prime comes twice, and only those that divide one nonzero minor can fail, so the search ends.
    for (ulong prime = ulong{1} << 20; !is_rank_profile(block.cols, x.numerator);) {
        context.count_restart();
        block.cols = likely_rank_profile(a, block.rows, prime, context);
        x = KernelSplit(a, block, context).x();
    }
    DualGroup group = dual_group(submatrix(a, block.rows, block.cols, context),
                                 submatrix(a, other_indices(block.rows, a.rows()), block.cols, context), context);
    Triangular basis = echelon_basis(std::move(group.generators), r, context).hermite_basis(context);

    Matrix rest = multiply_triangular_by(basis, std::move(x.numerator), context);
    divide_entries(rest, x.denominator, context);
    HermiteTransform result{zero_matrix(a.rows(), a.cols(), context), {}};
    set_columns(result.H, other_indices(block.cols, a.cols()), std::move(rest));
    set_columns(result.H, block.cols, std::move(basis).expanded());
    if (with_transform) result.U = hermite_multiplier(a, block, result.H, context);
    return result;
}

}  // namespace smith::detail
