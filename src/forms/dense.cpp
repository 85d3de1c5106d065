#include "forms/dense.hpp"

#include "core/flint_matrix.hpp"
#include "massager/direct.hpp"

namespace smith::detail {

FullRankBlock full_rank_block(const Matrix& a, Context& context) {
    Minors minors = fraction_free_minors(a, context);
    minors.rows.resize(minors.rank);
    minors.cols.resize(minors.rank);
    return {std::move(minors.rows), std::move(minors.cols)};
}

SmithForm dense_smith_form(const Matrix& a, Context& context) {
    const Minors minors = fraction_free_minors(a, context);
    return {a.rows(), a.cols(), minors.rank, direct_torsion(a, minors, context)};
}

Integer dense_determinant(const Matrix& a, Context& context) { return fraction_free_minors(a, context).determinant; }

bool dense_is_unimodular(const Matrix& a, Context& context) { return abs(dense_determinant(a, context)) == 1; }

std::optional<RationalMatrix> dense_solve(const Matrix& a, const Matrix& b, Context& /*context*/) {
    FlintMatrix x(a.cols(), b.cols());
    Integer denominator;
    if (fmpz_mat_can_solve(x.get(), raw(denominator), FlintView(a).get(), FlintView(b).get()) == 0) return std::nullopt;
    RationalMatrix result{x.take(), is_zero(denominator) ? 1 : denominator};
    Integer content = abs(result.denominator);
    for (const Integer& entry : result.numerator.entries()) content = gcd(content, entry);
    content *= sign(result.denominator);
    for (Integer& entry : result.numerator.entries()) entry = exact_quotient(entry, content);
    result.denominator = exact_quotient(result.denominator, content);
    return result;
}

double dense_memory(std::size_t rows, std::size_t cols) {
    const auto side = static_cast<double>(std::min(rows, cols));
    return 10 * static_cast<double>(rows) * static_cast<double>(cols) + 24 * side * side;
}

}  // namespace smith::detail
