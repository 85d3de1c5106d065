// Each question goes one of two ways. Fraction-free elimination answers it outright. Otherwise the rank is proved,
// which leaves a solver for a nonsingular block, and the answer comes from that.
#include "invariants/dense.hpp"

#include <algorithm>

#include "arith/entries.hpp"
#include "arith/product.hpp"
#include "certify/unimodular.hpp"
#include "direct/euclid.hpp"
#include "direct/minors.hpp"
#include "invariants/nonsingular.hpp"
#include "invariants/torsion.hpp"
#include "smith/error.hpp"

namespace smith::detail {
namespace {

constexpr std::string_view direct_proof = "exact elimination";

std::shared_ptr<const Operand> read_operand(const Divided& a, Context& context) {
    const double bytes = dense_bytes(a.rows(), a.cols()) / real(a.division().holders()) - (a.shorts() ? a.bytes() : 0);
    context.require_memory(bytes, "a dense " + shape_text(a) + " matrix");
    return std::make_shared<Operand>(a, context);
}

/// Empty if fraction-free elimination is to answer, and `a` is then whole, in Integers. The determinant and the factors
/// may come from the transpose.
std::optional<ProvedRank> modular_route(Divided& a, Question question, Context& context, std::size_t vectors = 0) {
    std::optional<ProvedRank> proved;
    if (!is_tiny(a, context)) {
        std::shared_ptr<const Operand> operand = read_operand(a, context);
        const bool flips = (question == Question::determinant || question == Question::factors ||
                            question == Question::unimodularity) &&
                           suits_transpose(*operand);
        if (flips) {
            operand = std::make_shared<Operand>(operand->entries().transposed(context), context);
        }
        proved = prove_rank(operand, question, vectors, context);
        if (proved) proved->is_transposed = flips;
    }
    if (proved) return proved;
    context.record_proof(direct_proof);
    a = a.undivided(context).widened(context);
    return std::nullopt;
}

SmithForm primitive_smith_form(Divided a, RankBlock* block, Context& context) {
    std::optional<ProvedRank> proved = modular_route(a, Question::factors, context);
    if (!proved) {
        const Triangularised reduced = triangularise(a.own(), context);
        if (block != nullptr) *block = reduced.block.ascending();
        return {a.rows(), a.cols(), reduced.block.rank(), torsion_from_minors(a.own(), reduced, context)};
    }
    if (block != nullptr) *block = (proved->is_transposed ? proved->block.transposed() : proved->block).ascending();
    SmithForm form{a.rows(), a.cols(), proved->block.rank(), {}};
    if (proved->is_nonsingular()) {
        form.torsion = analyse_nonsingular(*proved->solver, Wanted::factors, context).massager.S;
    } else if (form.rank != 0) {
        form.torsion = torsion_from_block(*std::move(proved), context);
    }
    return form;
}

/// A block whose order is the rank, and its inverse times those rows of b.
std::pair<RankBlock, RationalMatrix> solve_with_block(Divided a, const Matrix& b, Context& context) {
    const std::optional<ProvedRank> proved = modular_route(a, Question::solutions, context, b.cols());
    const Phase phase(context, "solving");
    if (!proved && a.rows() == a.cols()) {
        const Indices all = index_range(0, a.rows());
        if (std::optional<RationalMatrix> x = fraction_free_solve(a.own(), b, context))
            return {{all, all}, *std::move(x)};
    }
    const RankBlock block = proved ? proved->block : triangularise(a.own(), context).block;
    Matrix top = select_rows(b, block.rows);
    if (top.entries().empty()) return {block, {std::move(top), 1}};
    if (!proved) return {block, fraction_free_solve(a.block(block.rows, block.cols, context), top, context).value()};
    Solver& solver = *proved->solver;
    solver.clear();
    const Integer s = solver.append(transpose(std::move(top)), 1);
    return {block, in_lowest_terms(transpose(solver.numerators(s)), s, context)};
}

/// A random combination of the columns of a^-1 b shows how long the entries of each row are.
double probed_solution_bytes(const Matrix& a, const Matrix& b, Context& context) {
    constexpr int largest_weight = 8;
    Matrix weights(b.cols(), 1);
    for (Integer& weight : weights.entries()) weight = context.random().between(-largest_weight, largest_weight);
    const RationalMatrix probe = dense_solve(a, multiply(b, weights, context), context).value();
    double bytes = 0;
    for (const Integer& x : probe.numerator.entries()) bytes += integer_bytes(real(bit_length(x)));
    return bytes * real(b.cols());
}

}  // namespace

RankBlock full_rank_block(const Divided& input, Context& context) {
    Divided a = as_planned(input, context);
    std::optional<ProvedRank> proved = modular_route(a, Question::rank, context);
    return (proved ? proved->block : triangularise(a.own(), context).block).ascending();
}

SmithForm dense_smith_form(const Divided& input, Context& context, RankBlock* block) {
    const Divided a = as_planned(input, context);
    if (std::optional<SmithForm> form = block == nullptr && suits_euclid(a, context)
                                            ? euclid_smith_form(a.widened(context).own(), context)
                                            : std::nullopt) {
        context.record_proof(direct_proof);
        return *std::move(form);
    }
    const Integer content = a.content(context);
    if (content <= 1 || context.options().method == Method::bls) return primitive_smith_form(a, block, context);
    SmithForm form = primitive_smith_form(a.over(content, context), block, context);
    form.torsion.insert(form.torsion.begin(), form.rank - form.torsion.size(), 1);
    for (Integer& factor : form.torsion) factor *= content;
    return form;
}

Integer dense_determinant(const Divided& input, Context& context) {
    Divided a = as_planned(input, context);
    const std::optional<ProvedRank> proved = modular_route(a, Question::determinant, context);
    if (!proved) return triangularise(a.own(), context).determinant;
    return proved->is_nonsingular() ? analyse_nonsingular(*proved->solver, Wanted::determinant, context).determinant
                                    : 0;
}

bool dense_is_unimodular(const Divided& input, Context& context) {
    Divided a = as_planned(input, context);
    const std::optional<ProvedRank> proved = modular_route(a, Question::unimodularity, context);
    if (!proved) return abs(triangularise(a.own(), context).determinant) == 1;
    if (!proved->is_nonsingular() || !proved->solver || abs(proved->solver->determinant_residue()) != 1) {
        context.record_proof("determinant modulo a prime");
        return false;
    }
    if (context.options().method == Method::bls) {
        const Phase phase(context, "unimodularity");
        context.record_proof("unimodularity test");
        return passes_unimodularity_test(*proved->operand, context);
    }
    return abs(analyse_nonsingular(*proved->solver, Wanted::determinant, context).determinant) == 1;
}

Massager dense_massager(const Divided& input, Context& context) {
    Divided a = as_planned(input, context);
    const std::optional<ProvedRank> proved = modular_route(a, Question::massager, context);
    if (proved && proved->is_nonsingular())
        return analyse_nonsingular(*proved->solver, Wanted::massager, context).massager;
    if (std::optional<Massager> result = proved ? std::nullopt : massager_from_inverse(a.own(), context))
        return *std::move(result);
    refuse_singular_massager();
}

void refuse_singular_massager() {
    throw SingularMatrix("the matrix is singular, so it has no Smith massager: that describes the inverse");
}

std::optional<RationalMatrix> dense_solve(const Divided& input, const Matrix& b, Context& context) {
    const Divided a = as_planned(input, context);
    auto [block, x] = solve_with_block(a, b, context);
    // The block's rows span the others, so those hold for this solution if they hold for any.
    const Indices others = other_indices(block.rows, a.rows());
    if (divided_times(a.part(others, block.cols, context), x.numerator, context) !=
        times(select_rows(b, others), x.denominator)) {
        return std::nullopt;
    }
    return RationalMatrix{pad_rows(block.cols, a.cols(), std::move(x.numerator)), std::move(x.denominator)};
}

RationalMatrix solve_within_memory(const Matrix& a, const Matrix& b, std::string_view what, Context& context) {
    if (b.entries().empty()) return {b, 1};
    const Model model({a.rows(), a.cols(), max_bit_length(a.entries())}, context);
    const double most_bytes =
        real(b.entries().size()) * integer_bytes(real(model.determinant_bits() + max_bit_length(b.entries())));
    // The solver holds its digits and a copy of the result at once.
    constexpr double copies = 2;
    if (!context.fits(copies * most_bytes)) {
        context.require_memory(copies * probed_solution_bytes(a, b, context), what);
    }
    return dense_solve(a, b, context).value();
}

}  // namespace smith::detail
