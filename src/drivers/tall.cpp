// The rank comes with a nonsingular block. Where the group of that has few factors, the other rows divide it through
// its coordinates. Otherwise let B hold its rows and a few random combinations of the others. They have the same
// rational span and lie in the lattice of A, so the torsion of B maps onto that of A. Elimination of all of A modulo
// its exponent therefore finds all of A's. Randomness changes only that modulus.
#include "drivers/tall.hpp"

#include <algorithm>

#include "arith/copies.hpp"
#include "certify/border.hpp"
#include "invariants/dense.hpp"
#include "invariants/nonsingular.hpp"
#include "invariants/torsion.hpp"
#include "logged/quotient.hpp"
#include "massager/tail.hpp"

namespace smith::detail {
namespace {

/// A multiple of the exponent of the torsion, which as a rule is that exponent.
Integer likely_exponent(const ProvedRank& proved, Context& context) {
    const Divided& a = proved.operand->entries();
    const RankBlock& block = proved.block;
    const Indices cols = index_range(0, a.cols());
    const Indices top = index_range(0, block.rank());
    Matrix mixed = combinations_of_lines(a, other_indices(block.rows, a.rows()), cols, Layout::plain,
                                         5 * context.tuning.spare_vectors, context);
    context.require_memory(sizeof(Integer) * real(top.size()) * real(cols.size()), "a part of a core");
    Matrix b = zero_matrix(top.size() + mixed.rows(), a.cols(), context);
    for (const Indices& band : border_bands(top, context)) {
        const std::span rows = std::span(block.rows).subspan(band.front(), band.size());
        set_rows(b, band, a.block({rows.begin(), rows.end()}, cols, context));
    }
    set_rows(b, index_range(top.size(), b.rows()), std::move(mixed));
    auto operand = std::make_shared<Operand>(as_planned(Divided(std::move(b)).counted(context), context), context);
    const Chain torsion = torsion_from_block(
        {std::move(operand), {top, block.cols}, proved.solver, proved.outcome, proved.has_integral_columns}, context);
    return torsion.empty() ? 1 : torsion.back();
}

/// Empty if the exponent has a large prime power.
std::optional<Chain> torsion_by_elimination(ProvedRank& proved, Context& context) {
    const Integer exponent = likely_exponent(proved, context);
    if (exponent == 1) return Chain();
    const auto is_long = [](const TailPart& part) { return part.modulus > double_modulus_limit; };
    if (std::ranges::any_of(tail_parts(exponent, context), is_long)) return std::nullopt;
    proved.solver.reset();
    Chain orders = ascending_orders(kernel_modulo(*proved.operand, exponent, false, context));
    orders.resize(orders.size() - (proved.operand->cols() - proved.block.rank()));
    return orders;
}

Chain torsion_by_coordinates(ProvedRank& proved, const Indices& right, Context& context) {
    const Divided& a = proved.operand->entries();
    const RankBlock& block = proved.block;
    Solver& solver = *proved.solver;
    Massager massager = proved.outcome->massager.M.cols() != 0
                            ? std::move(proved.outcome->massager)
                            : massager_again(solver, proved.outcome->determinant, context);
    RationalMatrix border;
    if (!right.empty()) {
        solver.clear();
        const Integer s = solver.append(a.block(block.rows, right, context, Layout::transposed), 1);
        border = {solver.numerators(s), s};
    }
    proved.solver.reset();
    const Indices below = other_indices(block.rows, a.rows());
    const auto images = [&](const Matrix& coordinates, std::size_t begin, std::size_t end) {
        const std::span rows = std::span(below).subspan(begin, end - begin);
        return divided_times(a.part({rows.begin(), rows.end()}, block.cols, context), coordinates, context);
    };
    return torsion_beside_block(std::move(massager), border, below.size(), images, context);
}

Chain tall_torsion(ProvedRank proved, Context& context) {
    constexpr std::size_t few_factors = 32;
    // So many solutions cost no more than the search, however long they are.
    constexpr std::size_t few_vectors = 64;
    if (!proved.outcome) proved.outcome = analyse_nonsingular(*proved.solver, Wanted::factors, context);
    const std::size_t factors = proved.outcome->massager.S.size();
    if (factors == 0) return {};
    const Indices right =
        proved.has_integral_columns ? Indices() : other_indices(proved.block.cols, proved.operand->cols());
    if (factors > few_factors || right.size() > few_vectors) {
        if (std::optional<Chain> found = torsion_by_elimination(proved, context)) return *std::move(found);
    }
    return torsion_by_coordinates(proved, right, context);
}

}  // namespace

SmithForm tall_smith_form(const Divided& a, std::size_t most_rank, Context& context) {
    const Phase phase(context, "tall core");
    std::optional<ProvedRank> proved = prove_rank(std::make_shared<Operand>(as_planned(a, context), context),
                                                  Question::factors, 0, context, most_rank);
    if (!proved || !proved->solver) return dense_smith_form(a, context);
    const std::size_t rank = proved->block.rank();
    if (rank == a.cols()) context.record_proof("a nonsingular block");
    context.record_step([&] { return "a tall core of rank " + std::to_string(rank) + " stays in its array"; });
    return {a.rows(), a.cols(), rank, tall_torsion(*std::move(proved), context)};
}

}  // namespace smith::detail
