// Z^n modulo the short rows is T + Z^f, with T finite. In its coordinates the long rows are [X Y], so A has the group
// of [T 0; X Y], and only the small matrix Y has long entries. docs/algorithms.md has the method.
#include "drivers/long_lines.hpp"

#include "arith/copies.hpp"
#include "arith/entries.hpp"
#include "arith/product.hpp"
#include "base/primes.hpp"
#include "lattice/lattice.hpp"
#include "plan/planner.hpp"

namespace smith::detail {
namespace {

struct SplitRows {
    Indices long_ones;
    Matrix short_rows, long_rows;
};

std::optional<SplitRows> split_long_lines(const Divided& input, bool may_take_columns, Context& context) {
    if (input.is_divided()) return std::nullopt;
    const Matrix& a = input.own();
    const std::optional<LongLines> chosen = choose_long_lines(a, may_take_columns, context);
    if (!chosen) return std::nullopt;
    context.record_step([&] { return std::to_string(chosen->lines.size()) + " long lines stay in a border"; });
    const bool are_rows = chosen->layout == Layout::plain;
    const Indices across = index_range(0, are_rows ? a.cols() : a.rows());
    const auto take = [&](const Indices& lines) {
        return are_rows ? submatrix(a, lines, across, context) : transposed_submatrix(a, across, lines, context);
    };
    return SplitRows{chosen->lines, take(other_indices(chosen->lines, are_rows ? a.rows() : a.cols())),
                     take(chosen->lines)};
}

/// Its shape is left to the caller.
SmithForm form_of_split(const SplitRows& a, Context& context) {
    const Coordinates coordinates = compute_coordinates(a.short_rows, context);
    const Chain& orders = coordinates.orders;
    const std::size_t t = orders.size();
    const std::size_t free = coordinates.columns.cols() - t;
    const std::size_t short_rank = a.short_rows.cols() - free;
    const Matrix images = multiply(a.long_rows, coordinates.columns, context);
    const Matrix y = select_columns(images, index_range(t, t + free));
    if (t == 0) {
        SmithForm form = dense_smith_form(y, context);
        form.rank += short_rank;
        return form;
    }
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
    return {0, 0, short_rank + of_y.S.size(),
            join_chains(dense_smith_form(rest, context).torsion, std::move(summands))};
}

}  // namespace

SmithForm bordered_smith_form(const Divided& a, Context& context) {
    const std::optional<SplitRows> split = split_long_lines(a, true, context);
    if (!split) return dense_smith_form(a, context);
    SmithForm form = form_of_split(*split, context);
    return {a.rows(), a.cols(), form.rank, std::move(form.torsion)};
}

std::size_t bordered_rank(const Divided& a, Context& context) {
    const std::optional<SplitRows> split = split_long_lines(a, true, context);
    if (!split) return full_rank_block(a, context).rank();
    const std::size_t side = std::min(a.rows(), a.cols());
    context.record_proof("a nonsingular block");
    if (eliminate_modulo(Operand(a, context), previous_prime(double_modulus_limit), context).count == side) return side;
    const Matrix kernel = compute_integer_kernel(split->short_rows, Reader::library, context);
    return kernel.rows() - kernel.cols() + full_rank_block(multiply(split->long_rows, kernel, context), context).rank();
}

Integer bordered_determinant(const Divided& a, Context& context) {
    const std::optional<SplitRows> split = split_long_lines(a, true, context);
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

// The solutions of the short rows are x + K z, and the long rows are a small system for z.
std::optional<RationalMatrix> bordered_solve(const Divided& a, const Matrix& b, Context& context) {
    const std::optional<SplitRows> split = split_long_lines(a, false, context);
    if (!split) return dense_solve(a, b, context);
    const std::optional<RationalMatrix> x =
        dense_solve(split->short_rows, select_rows(b, other_indices(split->long_ones, b.rows())), context);
    if (!x) return std::nullopt;
    const Matrix kernel = compute_integer_kernel(split->short_rows, Reader::library, context);
    Matrix sides = times(select_rows(b, split->long_ones), x->denominator);
    const Matrix reached = multiply(split->long_rows, x->numerator, context);
    std::ranges::transform(sides.entries(), reached.entries(), sides.entries().begin(), std::minus());
    const std::optional<RationalMatrix> z = dense_solve(multiply(split->long_rows, kernel, context), sides, context);
    if (!z) return std::nullopt;
    Matrix sum = multiply(kernel, z->numerator, context);
    const Matrix first = times(x->numerator, z->denominator);
    std::ranges::transform(sum.entries(), first.entries(), sum.entries().begin(), std::plus());
    return in_lowest_terms(std::move(sum), x->denominator * z->denominator, context);
}

}  // namespace smith::detail
