// Z^n modulo the short rows is T + Z^f, with T finite. In its coordinates the long rows are [X Y], so A has the group
// of [T 0; X Y], and only the small matrix Y has long entries. docs/algorithms.md has the method.
#include "drivers/long_lines.hpp"

#include "arith/copies.hpp"
#include "arith/entries.hpp"
#include "arith/product.hpp"
#include "base/primes.hpp"
#include "lattice/kernel_split.hpp"
#include "lattice/lattice.hpp"
#include "massager/tail.hpp"
#include "plan/planner.hpp"

namespace smith::detail {
namespace {

struct SplitRows {
    Indices long_ones;
    Matrix short_rows, long_rows;
};

bool has_full_rank_modulo_prime(const Divided& a, Context& context) {
    const Pivots pivots =
        eliminate_modulo(Operand(a, context), previous_prime(context.tuning.lifting_prime_bound), context);
    return pivots.count == std::min(a.rows(), a.cols());
}

std::optional<SplitRows> split_long_lines(const Divided& input, Context& context) {
    if (input.is_divided() || input.is_narrow()) return std::nullopt;
    const Matrix& a = input.own();
    const std::optional<LongLines> chosen = choose_long_lines(a, context);
    if (!chosen || (!chosen->pays_if_nonsingular && a.rows() == a.cols() && has_full_rank_modulo_prime(a, context)))
        return std::nullopt;
    context.record_step([&] { return std::to_string(chosen->lines.size()) + " long lines stay in a border"; });
    const bool are_rows = chosen->layout == Layout::plain;
    const Indices across = index_range(0, are_rows ? a.cols() : a.rows());
    const auto take = [&](const Indices& lines) {
        return are_rows ? submatrix(a, lines, across, context) : transposed_submatrix(a, across, lines, context);
    };
    return SplitRows{chosen->lines, take(other_indices(chosen->lines, are_rows ? a.rows() : a.cols())),
                     take(chosen->lines)};
}

/// Y, or no columns if that is zero.
Matrix free_images(const SplitRows& a, const RankBlock& block, Context& context) {
    const KernelSplit split(a.short_rows, block, context);
    const Matrix outside = select_columns(a.long_rows, other_indices(block.cols, a.long_rows.cols()));
    const Matrix inside = multiply(select_columns(a.long_rows, block.cols), split.x().numerator, context);
    if (inside == times(outside, split.x().denominator)) return {a.long_rows.rows(), 0};
    return multiply(a.long_rows, split.kernel(split.nullity()), context);
}

/// At the primes that T lacks, the torsion is that of Y. At the others it comes from eliminating all of A.
SmithForm form_by_tail(const SplitRows& a, const RankBlock& block, const Integer& exponent, Context& context) {
    SmithForm form = dense_smith_form(free_images(a, block, context), context);
    form.rank += block.rank();
    if (exponent == 1) return form;
    const Integer m = exponent * (form.torsion.empty() ? 1 : shared_part(form.torsion.back(), exponent));
    for (Integer& factor : form.torsion) factor = coprime_part(factor, exponent);
    const std::size_t rows = a.short_rows.rows() + a.long_rows.rows();
    Matrix residues = pad_rows(other_indices(a.long_ones, rows), rows, a.short_rows);
    for (std::size_t i = 0; i < a.long_ones.size(); ++i) {
        for (std::size_t j = 0; j < residues.cols(); ++j)
            residues(a.long_ones[i], j) = symmetric_mod(a.long_rows(i, j), m);
    }
    Chain orders = ascending_orders(kernel_modulo(Operand(residues, context), m, false, context));
    orders.resize(orders.size() - (residues.cols() - form.rank));
    form.torsion = join_chains(std::move(form.torsion), std::move(orders));
    return form;
}

/// For a T with a long last factor.
SmithForm form_by_coordinates(const SplitRows& a, const RankBlock& block, Context& context) {
    const Coordinates coordinates = compute_coordinates(a.short_rows, block, context);
    const Chain& orders = coordinates.orders;
    const std::size_t t = orders.size();
    const Matrix images = multiply(a.long_rows, coordinates.columns, context);
    const Matrix y = select_columns(images, index_range(t, images.cols()));
    Transform of_y = compute_transform(y, {.U = true}, context);
    std::erase(of_y.S, 0);
    const Matrix x = multiply(of_y.U.value(), select_columns(images, index_range(0, t)), context);
    // What the factors of Y have at other primes than those of T is a direct summand.
    std::vector<Integer> summands;
    Matrix rest = zero_matrix(t + x.rows(), t + of_y.S.size(), context);
    for (std::size_t j = 0; j < t; ++j) {
        rest(j, j) = orders[j];
        for (std::size_t i = 0; i < x.rows(); ++i) rest(t + i, j) = symmetric_mod(x(i, j), orders[j]);
    }
    for (std::size_t i = 0; i < of_y.S.size(); ++i) {
        summands.push_back(coprime_part(of_y.S[i], orders.back()));
        rest(t + i, t + i) = exact_quotient(of_y.S[i], summands.back());
    }
    return {0, 0, block.rank() + of_y.S.size(),
            join_chains(dense_smith_form(rest, context).torsion, std::move(summands))};
}

/// Its shape is left to the caller.
SmithForm form_of_split(const SplitRows& a, Context& context) {
    RankBlock block;
    Chain orders = dense_smith_form(a.short_rows, context, &block).torsion;
    orders.insert(orders.begin(), 2, 1);
    // Then the search for T has taken about that elimination already.
    const bool is_even = bit_length(orders.back()) <= 2 * bit_length(orders[orders.size() - 2]) + FLINT_BITS;
    return is_even ? form_by_tail(a, block, orders.back(), context) : form_by_coordinates(a, block, context);
}

}  // namespace

SmithForm bordered_smith_form(const Divided& a, Context& context) {
    const std::optional<SplitRows> split = split_long_lines(a, context);
    if (!split) return dense_smith_form(a, context);
    SmithForm form = form_of_split(*split, context);
    return {a.rows(), a.cols(), form.rank, std::move(form.torsion)};
}

std::size_t bordered_rank(const Divided& a, Context& context) {
    const std::optional<SplitRows> split = split_long_lines(a, context);
    if (!split) return full_rank_block(a, context).rank();
    context.record_proof("a nonsingular block");
    if (has_full_rank_modulo_prime(a, context)) return std::min(a.rows(), a.cols());
    const RankBlock block = full_rank_block(split->short_rows, context);
    return block.rank() + full_rank_block(free_images(*split, block, context), context).rank();
}

Integer bordered_determinant(const Divided& a, Context& context) {
    const std::optional<SplitRows> split = split_long_lines(a, context);
    if (!split) return dense_determinant(a, context);
    const SmithForm form = form_of_split(*split, context);
    if (form.rank != a.rows()) return 0;
    const Integer size = product(form.torsion);
    // An odd prime that does not divide it tells the sign.
    for (std::size_t prime = previous_prime(double_modulus_limit); prime > 2; prime = previous_prime(prime)) {
        context.poll();
        if (divides(prime, size)) continue;
        return divides(prime, size - eliminate_modulo(Operand(a, context), prime, context).determinant) ? size : -size;
    }
    return dense_determinant(a, context);
}

}  // namespace smith::detail
