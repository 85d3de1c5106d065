#include "abelian/intersection.hpp"

#include "abelian/storage.hpp"
#include "drivers/any_ring.hpp"
#include "invariants/dense.hpp"
#include "lattice/echelon.hpp"
#include "plan/routed.hpp"
#include "sparse/copies.hpp"

namespace smith::detail {
namespace {

/// The characters of Z^n that vanish on the rows, where those have the rank n.
std::vector<Generator> characters_of(const Matrix& a, const RankBlock& block, Context& context) {
    return dual_group(submatrix(a, block.rows, block.cols, context),
                      submatrix(a, other_indices(block.rows, a.rows()), block.cols, context), context)
        .generators;
}

/// Zassenhaus: the rows of [A A; B 0] that start with zeros end in the intersection. In the left half, columns that
/// decide whether the others vanish are enough.
AnyMatrix intersection_by_stacking(Vectors a, Vectors b, const Indices& deciding, std::size_t n, Context& context) {
    const std::size_t left = deciding.size();
    const Indices places = positions_in(deciding, n);
    Vectors rows = renumbered(a, places);
    for (std::size_t i = 0; i < a.size(); ++i) {
        for (Term& term : a[i]) rows[i].push_back({left + term.col, std::move(term.value)});
    }
    append(rows, renumbered(std::move(b), places));
    const AnyMatrix stack = packed(std::move(rows), left + n, context);
    rows = unpacked_rows(compute_normal_form_over(Ring::integers(), MatrixView(stack), context), context);
    std::erase_if(rows, [&](const Vector& row) { return row.empty() || row.front().col < left; });
    return packed(renumbered(std::move(rows), positions_in(index_range(left, left + n), left + n)), n, context);
}

AnyMatrix dense_intersection(const Matrix& a, const Matrix& b, Context& context) {
    const std::size_t n = a.cols();
    const RankBlock first = full_rank_block(a, context);
    const RankBlock second = full_rank_block(b, context);
    if (first.rank() == n && second.rank() == n) {
        // A vector lies in both if the characters of both vanish on it.
        std::vector<Generator> characters = characters_of(a, first, context);
        std::ranges::move(characters_of(b, second, context), std::back_inserter(characters));
        return echelon_basis(std::move(characters), n, context).hermite_basis(context).expanded();
    }
    Matrix both(first.rank() + second.rank(), n);
    set_rows(both, index_range(0, first.rank()), select_rows(a, first.rows));
    set_rows(both, index_range(first.rank(), both.rows()), select_rows(b, second.rows));
    const Indices deciding = full_rank_block(both, context).cols;
    if (deciding.size() == both.rows()) return Matrix(0, n);
    return intersection_by_stacking(rows_of(a, {}, context), rows_of(b, {}, context), deciding, n, context);
}

/// Ascending.
Indices columns_in_use(const Vectors& a, const Vectors& b) {
    Indices used;
    for (const Vectors* rows : {&a, &b}) {
        for (const Vector& row : *rows) std::ranges::transform(row, std::back_inserter(used), &Term::col);
    }
    std::ranges::sort(used);
    used.erase(std::unique(used.begin(), used.end()), used.end());
    return used;
}

}  // namespace

AnyMatrix compute_intersection(MatrixView a, MatrixView b, Context& context) {
    Routed first(a, Answer::vectors, context);
    Routed second(b, Answer::vectors, context);
    if (first.is_sparse() && second.is_sparse()) {
        context.require_memory(4 * sizeof(std::size_t) * static_cast<double>(a.cols()), "the intersection");
        Vectors x = unpacked_rows(first.sparse(), context);
        Vectors y = unpacked_rows(second.sparse(), context);
        const Indices deciding = columns_in_use(x, y);
        return intersection_by_stacking(std::move(x), std::move(y), deciding, a.cols(), context);
    }
    if (first.is_sparse()) first.make_dense();
    if (second.is_sparse()) second.make_dense();
    return dense_intersection(first.dense(), second.dense(), context);
}

}  // namespace smith::detail
