// Let G be the group of the nonsingular block A11, K the subgroup that the columns of A11^-1 A12 generate, and I the
// image of G under A21. The torsion of A is the kernel of that map modulo K, so its order is |det A11| / (|K| |I|).
//
// Projections give divisors of |K| and |I|, and so a multiple of that order, which for a random matrix is tiny. Each of
// its primes is then settled in one of three ways:
//  - K and I have no part at it, as the denominators of the borders show: then the torsion there is that of A11.
//  - It does not divide that multiple for a random equivalent matrix: then there is no torsion at it.
//  - Otherwise, by eliminating the whole of A modulo its power.
#include "invariants/torsion.hpp"

#include <algorithm>
#include <functional>

#include "arith/product.hpp"
#include "certify/border.hpp"
#include "invariants/nonsingular.hpp"
#include "massager/tail.hpp"

namespace smith::detail {
namespace {

/// The denominator of below block^-1: the exponent of the image under `below` of the block's group.
Integer image_exponent(const Massager& basis, const Divided& below, Context& context) {
    const Matrix images = transpose(divided_times(below, basis.M, context));
    Integer exponent = 1;
    for (std::size_t j = 0; j < images.rows(); ++j) {
        exponent = lcm(exponent, exact_quotient(basis.S[j], shared_content(basis.S[j], images.row(j))));
    }
    return exponent;
}

/// A common denominator of A11^-1 A12 and A21 A11^-1.
Integer denominator_of_borders(const ProvedRank& proved, const Outcome& of_block, Context& context) {
    const Phase phase(context, "border");
    const Divided& a = proved.operand->entries();
    const RankBlock& block = proved.block;
    Solver& solver = *proved.solver;
    solver.clear();
    Border below(a, block, solver, Layout::transposed, context);
    Border right(a, block, solver, Layout::plain, context);
    const std::size_t thin = context.tuning.thin_border;
    const auto of_many_rows = [&] {
        const Divided rows = a.part(other_indices(block.rows, a.rows()), block.cols, context);
        // A pairing has left the massager.
        if (of_block.massager.M.cols() != 0) return image_exponent(of_block.massager, rows, context);
        return image_exponent(massager_again(solver, of_block.determinant, context), rows, context);
    };
    const auto of_many_columns = [&] {
        const auto flipped =
            try_solver(std::make_shared<Operand>(solver.operand().entries().transposed(context), context),
                       solver.route(), solver.prime(), context)
                .solver;
        return image_exponent(massager_again(*flipped, of_block.determinant, context),
                              a.part(block.rows, other_indices(block.cols, a.cols()), context, Layout::transposed),
                              context);
    };
    Integer of_rows = below.size() <= thin ? below.denominator() : of_many_rows();
    solver.clear();
    if (proved.has_integral_columns) return of_rows;
    return lcm(of_rows, right.size() <= thin ? right.denominator() : of_many_columns());
}

/// A divisor of |K| |I|. The solver has solutions for random vectors, and is left with others.
Integer order_moved_by_borders(const ProvedRank& proved, Context& context) {
    const Phase phase(context, "border");
    const Divided& a = proved.operand->entries();
    const RankBlock& block = proved.block;
    Solver& solver = *proved.solver;
    Integer order = 1;
    if (const Indices below = other_indices(block.rows, a.rows()); !below.empty() && solver.size() != 0) {
        Matrix rows = combinations_of_lines(a, below, block.cols, Layout::plain,
                                            solver.size() + context.tuning.spare_vectors, context);
        order = product(ascending_orders(Projection(solver, std::move(rows), false, context).basis()));
    }
    if (const Indices right = other_indices(block.cols, a.cols()); !right.empty() && !proved.has_integral_columns) {
        solver.clear();
        solver.append(combinations_of_lines(a, right, block.rows, Layout::transposed,
                                            first_move(solver, context).vectors, context),
                      1);
        order *= product(ascending_orders(Projection(solver, false, context).basis()));
    }
    return order;
}

/// Adds random multiples of the other rows to those listed.
Divided with_mixed_rows(const Divided& a, const Indices& rows, Context& context) {
    const Division& division = a.division();
    const Indices others = other_indices(rows, a.rows());
    Indices places;
    for (const std::size_t i : rows) {
        if (division.holds(i)) places.push_back(division.place(i));
    }
    Matrix weights(places.size(), others.size());
    Integer* next = weights.entries().data();
    for (const std::size_t i : rows) {
        for (std::size_t k = 0; k < others.size(); ++k) {
            const std::int64_t weight = context.random().between(-1, 1);
            if (division.holds(i)) *next++ = weight;
        }
    }
    Matrix own = a.own_rows(index_range(0, a.rows()), index_range(0, a.cols()), context);
    // Every rank gets the other rows, so they take a few at a time.
    const std::size_t height = a.is_divided() ? most_vectors : others.size();
    for (std::size_t done = 0; done < others.size(); done += height) {
        const std::span some = std::span(others).subspan(done, std::min(height, others.size() - done));
        const Matrix sums = multiply(to_matrix(view(weights).col_range(done, done + some.size())),
                                     a.block({some.begin(), some.end()}, index_range(0, a.cols()), context), context);
        for (std::size_t i = 0; i < places.size(); ++i) {
            for (std::size_t j = 0; j < a.cols(); ++j) own(places[i], j) += sums(i, j);
        }
    }
    return {std::move(own), division};
}

/// A random matrix equivalent to the transpose of A, with the same block. Without a solver if that seems singular.
ProvedRank compress(Divided a, const RankBlock& block, Route route, Context& context) {
    constexpr std::size_t primes_to_try = 3;
    context.record_step([] { return "a random compression"; });
    a = with_mixed_rows(a, block.rows, context).transposed(context);
    a = with_mixed_rows(a, block.cols, context);
    auto solver = nonsingular_solver(
        std::make_shared<Operand>(as_planned(a.part(block.cols, block.rows, context), context), context), route,
        primes_to_try, context);
    return {std::make_shared<Operand>(std::move(a), context), block.transposed(), std::move(solver)};
}

/// The torsion so far, and the primes that are left.
class Torsion {
public:
    Torsion(const Operand& a, Context& context) : a_(a), context_(context) {}

    [[nodiscard]] const Integer& pending() const { return pending_; }

    /// Takes what the block of an equivalent matrix shows. Returns how to go on with what is left.
    Route settle(ProvedRank& equivalent, std::size_t compressions) {
        Outcome block = equivalent.outcome ? *std::move(equivalent.outcome)
                                           : analyse_nonsingular(*equivalent.solver, Wanted::factors, context_);
        Chain& factors = block.massager.S;
        pending_ = factors.empty() ? 1 : gcd(pending_, factors.back());
        if (pending_ == 1) return Route::whole_elimination;
        const Route lifting = equivalent.solver->route();
        const Integer moved = order_moved_by_borders(equivalent, context_);
        pending_ = gcd(pending_, exact_quotient(block.determinant, moved));
        const Route route =
            choose_torsion_route(a_, {pending_, moved, equivalent.solver.get(), lifting, compressions}, context_);
        if (route != Route::border_denominators) return route;
        const Integer clean = coprime_part(pending_, denominator_of_borders(equivalent, block, context_));
        for (Integer& factor : factors) factor = gcd(factor, clean);
        found_ = join_chains(std::move(found_), std::move(factors));
        pending_ = exact_quotient(pending_, clean);
        return choose_torsion_route(a_, {pending_, moved, nullptr, lifting, compressions}, context_);
    }

    Chain finish(std::size_t rank) && {
        if (pending_ == 1) return std::move(found_);
        Chain orders = ascending_orders(kernel_modulo(a_, pending_, false, context_));
        orders.resize(orders.size() - (a_.cols() - rank));
        return join_chains(std::move(found_), std::move(orders));
    }

private:
    const Operand& a_;
    Context& context_;
    Chain found_;
    /// A multiple of the exponent of the torsion that is not yet settled.
    Integer pending_;
};

}  // namespace

Chain torsion_from_block(ProvedRank proved, Context& context) {
    const Route lifting = proved.solver->route();
    Torsion torsion(*proved.operand, context);
    Route route = torsion.settle(proved, 0);
    proved.solver.reset();
    // The planner allows only a few.
    for (std::size_t compressions = 1; route == Route::compression; ++compressions) {
        ProvedRank mixed = compress(proved.operand->entries(), proved.block, lifting, context);
        route = mixed.solver ? torsion.settle(mixed, compressions)
                             : choose_torsion_route(*proved.operand,
                                                    {torsion.pending(), 1, nullptr, lifting, compressions}, context);
    }
    return std::move(torsion).finish(proved.block.rank());
}

}  // namespace smith::detail
