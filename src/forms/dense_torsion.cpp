// The torsion of A is a subquotient of the group of its nonsingular block A11, so it lives at the primes of that
// group's exponent. Each such prime is settled in one of three ways:
//  - It does not divide the exponent for another block, of a random equivalent matrix: then there is no torsion.
//  - A11^-1 A12 and A21 A11^-1 are integral at it: then A is equivalent to A11 there.
//  - Otherwise, by eliminating the whole of A modulo its power.
#include "forms/dense_torsion.hpp"

#include <algorithm>

#include "massager/costs.hpp"
#include "massager/tail.hpp"
#include "modular/product.hpp"

namespace smith::detail {
namespace {

/// Multiplies two ascending chains, aligned at their ends.
void multiply_chain(std::vector<Integer>& chain, std::vector<Integer> other) {
    std::erase(other, 1);
    if (other.size() > chain.size()) std::swap(chain, other);
    for (std::size_t i = 1; i <= other.size(); ++i) chain[chain.size() - i] *= other[other.size() - i];
}

/// The denominator of below block^-1: the exponent of the image under `below` of the block's group.
Integer image_exponent(const Matrix& block, const Matrix& below, Context& context) {
    const Massager basis = compute_massager(block, context);
    const Matrix image = multiply(below, basis.M, context);
    Integer exponent = 1;
    for (std::size_t j = 0; j < image.cols(); ++j) {
        Integer content = basis.S[j];
        for (std::size_t i = 0; i < image.rows(); ++i) {
            if (!divides(content, image(i, j))) content = gcd(content, image(i, j));
        }
        exponent = lcm(exponent, exact_quotient(basis.S[j], content));
    }
    return exponent;
}

/// A common denominator of A11^-1 A12 and A21 A11^-1.
Integer denominator_of_borders(const Matrix& a, const Blocks& blocks, Context& context) {
    const Phase phase(context, "border");
    const Matrix& block = blocks.solver->operand().matrix();
    const std::span<const std::size_t> bottom = std::span(blocks.rows).subspan(blocks.rank);
    const std::span<const std::size_t> right = std::span(blocks.cols).subspan(blocks.rank);
    const std::size_t thin = context.tuning.thin_border;
    return lcm(bottom.size() <= thin ? border_denominator(a, blocks, Layout::transposed)
                                     : image_exponent(block, submatrix(a, bottom, blocks.left()), context),
               right.size() <= thin
                   ? border_denominator(a, blocks, Layout::plain)
                   : image_exponent(block.transposed(), submatrix(a, blocks.top(), right).transposed(), context));
}

/// Adds random multiples of the rows past `rank` to those before it.
void mix_rows(Matrix& a, std::size_t rank, Context& context) {
    Matrix weights(rank, a.rows() - rank);
    for (Integer& weight : weights.entries()) weight = context.random().between(-1, 1);
    const Matrix sums = multiply(weights, to_matrix(view(a).row_range(rank, a.rows())), context);
    for (std::size_t i = 0; i < sums.entries().size(); ++i) a.entries()[i] += sums.entries()[i];
}

/// A random matrix equivalent to A whose leading block is nonsingular, and the blocks of that.
std::pair<Matrix, Blocks> compress(const Matrix& a, const Blocks& blocks, Context& context) {
    context.record_step([] { return "a random compression"; });
    const Indices leading = index_range(0, blocks.rank);
    for (std::size_t failures = 0;; ++failures) {
        Matrix mixed = submatrix(a, blocks.rows, blocks.cols);
        mix_rows(mixed, blocks.rank, context);
        mixed = mixed.transposed();
        mix_rows(mixed, blocks.rank, context);
        auto block = std::make_shared<Operand>(submatrix(mixed, leading, leading), context);
        const std::size_t prime = lifting_prime(*block, failures, context);
        if (auto [solver, pivots] = try_solver(std::move(block), prime, context); pivots.count == blocks.rank) {
            Blocks result{blocks.rank, index_range(0, mixed.rows()), index_range(0, mixed.cols()), prime,
                          std::move(solver)};
            return {std::move(mixed), std::move(result)};
        }
    }
}

}  // namespace

std::vector<Integer> torsion_from_blocks(Prepared prepared, Context& context) {
    const Operand& a = *prepared.operand;
    const Costs costs(a, context);
    const std::size_t rank = prepared.blocks.rank;
    const bool has_thin_border = a.rows() + a.cols() - 2 * rank <= context.tuning.thin_border;
    std::vector<Integer> torsion;
    Integer pending;  // a multiple of the exponent of the torsion that is not yet settled

    // One more block costs about ten eliminations. The allowance doubles, so that the search ends.
    double allowance = costs.determinants(150);
    std::size_t round = 0;
    const auto is_ready = [&] {
        return pending == 1 || round > 8 || choose(context.tuning.whole_elimination, costs.tail(pending) <= allowance);
    };
    const auto settle = [&](const Matrix& matrix, const Blocks& blocks) {
        std::vector<Integer> factors = analyse_nonsingular(*blocks.solver, Wanted::factors, context).massager.S;
        pending = factors.empty() ? 1 : gcd(pending, factors.back());
        if (pending == 1 || (!has_thin_border && (round == 0 || is_ready()))) return;
        const Integer clean = coprime_part(pending, denominator_of_borders(matrix, blocks, context));
        for (Integer& factor : factors) factor = gcd(factor, clean);
        multiply_chain(torsion, std::move(factors));
        pending = exact_quotient(pending, clean);
    };

    settle(a.matrix(), prepared.blocks);
    prepared.blocks.solver.reset();
    for (; !is_ready(); allowance *= 2) {
        ++round;
        const auto [mixed, blocks] = compress(a.matrix(), prepared.blocks, context);
        settle(mixed, blocks);
    }
    if (pending != 1) {
        std::vector<Integer> orders = ascending_orders(kernel_modulo(a, pending, false, context));
        orders.resize(orders.size() - (a.cols() - rank));
        multiply_chain(torsion, std::move(orders));
    }
    return torsion;
}

}  // namespace smith::detail
