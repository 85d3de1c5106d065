// A block A11 that is nonsingular modulo a prime shows that the rank is at least its order, and A22 = A21 A11^-1 A12
// that it is no more. If that fails, the prime divided a larger minor, and another is tried.
#include "invariants/rank.hpp"

#include <algorithm>

#include "certify/border.hpp"
#include "certify/pairing.hpp"
#include "invariants/nonsingular.hpp"

namespace smith::detail {
namespace {

/// For the other questions, one vector of the kernel shows that the matrix is singular.
bool needs_rank(Question question) { return question != Question::determinant && question != Question::massager; }

/// With a solver where that costs little more.
ProvedRank block_modulo(const std::shared_ptr<const Operand>& a, Route route, std::size_t prime, Question question,
                        Context& context) {
    if (a->rows() != a->cols() || question == Question::rank)
        return {a, eliminate_modulo(*a, prime, context).block(), nullptr};
    auto [solver, block] = try_solver(a, route, prime, context);
    return {a, std::move(block), std::move(solver)};
}

bool is_border_spanned(ProvedRank& found, Question question, Context& context) {
    const Divided& a = found.operand->entries();
    const Layout layout = a.cols() <= a.rows() ? Layout::plain : Layout::transposed;
    Border border(a, found.block, *found.solver, layout, context);
    // A few solutions show how long all of them are.
    const std::size_t scouts = std::min(border.size(), needs_rank(question) ? scout_vectors : 1);
    if (!border.is_spanned(0, scouts)) return false;
    const std::size_t needed = needs_rank(question) ? border.size() : scouts;
    std::size_t done = scouts;
    // Later ones may be far longer, so the planner is asked again as they come.
    if (needed > most_vectors) border.scout();
    for (std::size_t count = most_vectors; done < needed; count *= 2) {
        const std::size_t bits = bit_length(border.denominator_so_far());
        if (choose_rank_proof(*found.operand, question, *found.solver, needed - done, bits, context) == Route::pairing)
            break;
        const std::size_t end = std::min(needed, done + count);
        if (!border.is_spanned(std::exchange(done, end), end)) return false;
    }
    if (done == needed) {
        found.has_integral_columns =
            layout == Layout::plain && done == border.size() && border.denominator_so_far() == 1;
        context.record_proof("rank by an exact kernel");
        return true;
    }
    found.outcome = analyse_nonsingular(*found.solver, Wanted::massager, context);
    const std::size_t generators =
        choose_paired_generators(*found.operand, *found.solver, found.outcome->massager.S, context);
    if (!is_spanned_by_pairing(a, found.block, *found.solver, *found.outcome, generators, context)) return false;
    context.record_proof("rank by a pairing");
    return true;
}

}  // namespace

std::optional<ProvedRank> prove_rank(const std::shared_ptr<const Operand>& a, Question question, std::size_t vectors,
                                     Context& context, std::size_t most_rank) {
    const std::size_t side = std::min(a->rows(), a->cols());
    const bool has_long_lines = choose_long_cover(*a, context).has_value();
    const Route route = has_long_lines ? Route::digit_lifting : choose_solver(*a, question, vectors, side, context);
    if (route == Route::fraction_free) return std::nullopt;
    const Phase phase(context, "rank");
    if (Stats* stats = context.options().stats) stats->kernel = kernel_name(context);
    for (std::size_t failures = 0; failures < context.tuning.most_failures; ++failures) {
        if (failures != 0) context.count_restart();
        const std::size_t prime = lifting_prime(*a, failures, context);
        ProvedRank found = block_modulo(a, route, prime, question, context);
        const bool is_full = found.block.rank() == std::min(side, most_rank);
        if (is_full && most_rank < side) context.record_proof("rank by the neighbouring map");
        if (a->bits() == 0 || question == Question::unimodularity || (is_full && question == Question::rank))
            return found;
        if (found.block.rank() == 0) continue;
        if (!is_full && needs_rank(question) && !has_long_lines &&
            choose_solver(*a, question, vectors, found.block.rank(), context) == Route::fraction_free)
            break;
        if (!found.solver) {
            auto block = std::make_shared<Operand>(
                as_planned(a->entries().part(found.block.rows, found.block.cols, context), context), context);
            found.solver = try_solver(std::move(block), route, prime, context).solver;
        }
        if (const auto cover = has_long_lines ? choose_long_cover(found.solver->operand(), context) : std::nullopt)
            found.solver = with_long_border(std::move(found.solver), *cover, context);
        if (is_full || is_border_spanned(found, question, context)) return found;
    }
    return std::nullopt;
}

}  // namespace smith::detail
