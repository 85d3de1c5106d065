#include "abelian/lattices.hpp"

#include "cost/operations.hpp"
#include "drivers/any_ring.hpp"
#include "drivers/basis.hpp"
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
    rows = hermite_basis_of(stack, context);
    std::erase_if(rows, [&](const Vector& row) { return row.front().col < left; });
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

/// Two lattices of full rank are congruences, one for each summand of their cokernels. Empty if those are too many.
std::optional<AnyMatrix> intersection_by_congruences(MatrixView a, MatrixView b, Context& context) {
    const std::size_t n = a.cols();
    if (std::min(a.rows(), b.rows()) < n) return std::nullopt;
    Vectors rows;
    Orders moduli;
    for (const MatrixView lattice : {a, b}) {
        AnyBasis basis = compute_basis(lattice, Summands::torsion, true, context);
        if (basis.group.free_rank != 0) return std::nullopt;
        append(rows, unpacked_rows(basis.coordinate_map, context));
        std::ranges::move(basis.group.torsion, std::back_inserter(moduli));
    }
    std::size_t terms = 0;
    for (const Vector& row : rows) terms += row.size();
    AnyMatrix congruences = packed(std::move(rows), n, context);
    // Congruences with a term or two each keep a stack sparse.
    if (!suits_echelon(congruences) || (is_worth_keeping_sparse(congruences) && terms <= 2 * moduli.size()))
        return std::nullopt;
    return packed(congruence_basis(std::move(congruences), moduli, context), n, context);
}

/// The same where only the second has full rank: its congruences bind the weights of the few rows of the first.
std::optional<AnyMatrix> intersection_by_weights(MatrixView few, MatrixView full, Context& context) {
    const std::size_t n = few.cols();
    if (!is_thin(few.rows(), n, Answer::column_basis) || full.rows() < n) return std::nullopt;
    const AnyBasis basis = compute_basis(full, Summands::torsion, true, context);
    if (basis.group.free_rank != 0) return std::nullopt;
    const Vectors weights = congruence_basis(any_product(basis.coordinate_map, any_transposed(few, context), context),
                                             basis.group.torsion, context);
    const AnyMatrix vectors = any_product(packed(weights, few.rows(), context), few, context);
    return packed(hermite_basis_of(vectors, context), n, context);
}

AnyMatrix sparse_intersection(const SparseMatrix& a, const SparseMatrix& b, Context& context) {
    context.require_memory(4 * sizeof(std::size_t) * real(a.cols()), "the intersection");
    if (std::optional<AnyMatrix> found = intersection_by_congruences(a, b, context)) return *std::move(found);
    // In Hermite form most rows lead with 1, and so keep the stack sparse.
    Vectors x = hermite_basis_of(a, context);
    Vectors y = hermite_basis_of(b, context);
    const Indices deciding = columns_in_use(x, y);
    return intersection_by_stacking(std::move(x), std::move(y), deciding, a.cols(), context);
}

}  // namespace

Vectors hermite_basis_of(MatrixView a, Context& context) {
    Vectors rows = unpacked_rows(compute_normal_form_over(Ring::integers(), a, context), context);
    std::erase_if(rows, [](const Vector& row) { return row.empty(); });
    return rows;
}

bool suits_echelon(MatrixView congruences) {
    constexpr double few_entries = 1 << 22;
    return congruences.dense() != nullptr || real(congruences.rows()) * real(congruences.cols()) <= few_entries;
}

Vectors congruence_basis(AnyMatrix congruences, const Orders& moduli, Context& context) {
    const std::size_t n = MatrixView(congruences).cols();
    Matrix rows = std::get<Matrix>(stored(std::move(congruences), false, context));
    const Triangular basis =
        echelon_basis(generators_of_rows(std::move(rows), moduli, context), n, context).hermite_basis(context);
    Vectors units(n);
    for (const std::size_t i : other_indices(basis.pivots, n)) units[i] = {{i, 1}};
    return basis.pivots.empty() ? units : sums(std::move(units), rows_of(basis.columns, basis.pivots), context);
}

AnyMatrix compute_intersection(MatrixView a, MatrixView b, Context& context) {
    if (a.rows() > b.rows()) std::swap(a, b);
    if (std::optional<AnyMatrix> found = intersection_by_weights(a, b, context)) return *std::move(found);
    Routed first(a, Answer::vectors, context);
    Routed second(b, Answer::vectors, context);
    if (first.is_sparse() && second.is_sparse()) return sparse_intersection(first.sparse(), second.sparse(), context);
    if (first.is_sparse()) first.make_dense();
    if (second.is_sparse()) second.make_dense();
    return dense_intersection(first.dense(), second.dense(), context);
}

}  // namespace smith::detail
