// Answers for a large sparse block without an integer core: by iteration, or through a core modulo a prime.
#pragma once

#include <map>

#include "coreless/iteration.hpp"
#include "coreless/modular_core.hpp"
#include "plan/planner.hpp"
#include "smith/cokernel.hpp"
#include "sparse/reduce.hpp"

namespace smith::detail {

/// The answers are those for the stored entries of a block, and each may throw GaveWay.
class CorelessRoute {
public:
    /// Question::massager stands for bases. Unless it is open, the route takes no block.
    CorelessRoute(Question question, bool is_open, Context& context)
        : question_(question), is_open_(is_open), context_(context) {}

    [[nodiscard]] bool is_open() const { return is_open_; }
    /// For reduce_sparse(), which this must outlive.
    [[nodiscard]] Detour detour();

    std::size_t rank(const UnreducedBlock& a);
    SmithForm form(const UnreducedBlock& a);
    Integer determinant(const UnreducedBlock& a);

    // These two are for the block with the rows and columns of the input as rows and columns, and with its scale.

    /// Of Z^cols modulo the rows.
    CokernelBasis basis(const UnreducedBlock& a);
    RationalMatrix solve(const UnreducedBlock& a, const Matrix& b);

private:
    /// What the trials have found, which is the first part of the work.
    struct Trials {
        Compressed a;
        std::optional<Iteration> iteration{};
        std::optional<Rounds> rounds{};
        CoreCosts costs{};
        Route route = Route::integer_core;
    };

    /// A nonsingular block whose order is proved to be the rank.
    struct Proved {
        RankBlock block;
        SparseSystem system;
        /// A11^-1 A12, transposed.
        RationalMatrix border{};
    };

    std::optional<Trials> try_routes(const Block& block, Cost rival);
    void try_modular(Trials& trials, double budget);
    [[nodiscard]] bool is_wanted(Route route) const;

    /// Returns answer(matrix, proved), by the route that was chosen, and by the modular core if iteration gives way.
    template <class Answer>
    auto with_proved_block(const UnreducedBlock& a, const Answer& answer);
    Proved prove_modulo_primes(Trials& trials);
    bool is_rank(const Compressed& a, Proved& proved);

    Question question_;
    bool is_open_;
    Context& context_;
    /// By the first row of each block that was taken.
    std::map<std::pair<bool, std::size_t>, Trials> trials_;
};

/// Returns answer(route), and if that gives way, the same with a route that is closed.
template <class Answer>
auto with_coreless_route(Question question, Context& context, const Answer& answer) {
    try {
        CorelessRoute route(question, context.options().method == Method::automatic, context);
        return answer(route);
    } catch (const GaveWay&) {
        ++context.tally.events[Event::gave_way];
        context.record_step([] { return "an integer core after all"; });
    }
    CorelessRoute closed(question, false, context);
    return answer(closed);
}

}  // namespace smith::detail
