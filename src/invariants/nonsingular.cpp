// Why the search ends. The batches stop at n solutions and a few, and conditioning and the inverse are
// tried once. Primes are added once
// or, if a tail lowers d, once for each tail; then det A / d is known. Each tail has a prime of det A, or a power of
// one, that no earlier tail had, and a prime stays in det A / d only until a tail has its power in s_n.
#include "invariants/nonsingular.hpp"

#include "massager/bls.hpp"
#include "massager/dense_evidence.hpp"
#include "plan/planner.hpp"

namespace smith::detail {

Outcome analyse_nonsingular(Solver& solver, Wanted wanted, Context& context) {
    solver.clear();
    if (context.options().method == Method::bls) {
        if (std::optional<Outcome> outcome = run_bls(solver, context)) return *std::move(outcome);
    }
    DenseEvidence evidence(solver.operand(), context);
    return search_group(solver, evidence, wanted, context);
}

Massager massager_again(Solver& solver, const Integer& determinant, Context& context) {
    DenseEvidence evidence(solver.operand(), context, determinant);
    return search_group(solver, evidence, Wanted::massager, context).massager;
}

Outcome search_group(Solver& solver, Evidence& evidence, Wanted wanted, Context& context) {
    solver.clear();
    Search search(solver, evidence, wanted, context);
    for (Move move = first_move(solver, context);; move = next_move(search, context)) {
        switch (move.route) {
            case Route::tail:
                search.add_tail(move.modulus);
                break;
            case Route::conditioning:
                search.condition();
                break;
            case Route::inverse:
                search.invert();
                break;
            case Route::more_primes:
                search.add_primes();
                break;
            case Route::integer_core:
                throw GaveWay();
            default:
                search.add_batch(move.vectors, move.route == Route::deflated_batch);
        }
        if (search.is_complete()) return std::move(search).finish();
    }
}

}  // namespace smith::detail
