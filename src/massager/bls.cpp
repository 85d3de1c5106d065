// Phase 1 finds s_n, probably. Phase 2 takes the factors in batches: P = s B^-1 J mod s for the massaged matrix B and
// a random J, and the Smith form modulo s of the top n rows of P is an index-(m, r) massager for B. Phase 3 tests that
// the last B is unimodular. Any failure starts again from Phase 1.
#include "massager/bls.hpp"

#include <algorithm>
#include <bit>
#include <optional>

#include "certify/cofactor.hpp"
#include "certify/unimodular.hpp"
#include "groups/basis.hpp"
#include "groups/modular_smith.hpp"
#include "lifting/double_plus_one.hpp"
#include "lifting/integrality.hpp"

namespace smith::detail {
namespace {

Integer largest_invariant_factor(Solver& solver, Context& context) {
    const Phase phase(context, "largest factor");
    Integer s = solver.append(random_vectors(1 + context.tuning.spare_vectors, solver.operand().rows(), context), 1);
    solver.clear();
    return s;
}

/// The `count` largest generators left in B, whose exponent should divide s. Empty if it does not.
std::optional<Basis> index_massager(Matrix b, std::size_t n, std::size_t count, const Integer& s, Context& context) {
    const std::size_t order = b.rows();
    const auto solver = nonsingular_solver(std::make_shared<Operand>(std::move(b), context), Route::digit_lifting,
                                           context.tuning.most_failures, context);
    if (!solver) return std::nullopt;
    const std::size_t spare =
        context.tuning.spare_vectors == 0 ? 0 : context.tuning.spare_vectors + std::bit_width(count);
    const std::optional<Matrix> projection =
        certify_integrality(*solver, random_vectors(count + spare, order, context), s, context);
    if (!projection) return std::nullopt;
    Basis batch = modular_smith(to_matrix(view(*projection).col_range(0, n)), s, false, context);
    batch.resize(std::min(batch.size(), count));
    return batch;
}

std::optional<Massager> index_massagers(const Operand& a, Integer s, Context& context) {
    const Phase phase(context, "index massagers");
    const std::size_t n = a.rows();
    const std::size_t determinant_bits = cofactor_bits(a) + a.bits();
    Basis basis;
    Massager massager = assemble_massager({}, n, context);
    // Each batch pays for a high-order residue, so it takes as many factors as lift in about that time: more as s
    // shrinks.
    for (std::size_t count = 0; s != 1 && basis.size() < n;) {
        const std::size_t wanted = context.tuning.first_batch != 0 ? std::max(context.tuning.first_batch, 2 * count)
                                   : is_small(s)                   ? n
                                                 : std::max(2 * count, 4 * determinant_bits / bit_length(s));
        count = std::clamp<std::size_t>(wanted, 1, n - basis.size());
        context.count_batch();
        context.record_step([&] {
            return "a batch of " + std::to_string(count) + " modulo " + std::to_string(bit_length(s)) + " bits";
        });
        std::optional<Matrix> b = massaged_matrix(a.whole(context).own(), massager, context);
        const std::optional<Basis> batch = b ? index_massager(*std::move(b), n, count, s, context) : std::nullopt;
        if (!batch) return std::nullopt;
        s = batch->size() < count ? 1 : batch->back().order;
        basis.insert(basis.end(), batch->begin(), batch->end());
        massager = assemble_massager(basis, n, context);
        context.set_determinant_fraction(approximate_log2(product(massager.S)) / static_cast<double>(determinant_bits));
    }
    return massager;
}

}  // namespace

std::optional<Outcome> run_bls(Solver& solver, Context& context) {
    const Operand& a = solver.operand();
    for (std::size_t failures = 0; failures < context.tuning.most_failures; ++failures, context.count_restart()) {
        std::optional<Massager> massager = index_massagers(a, largest_invariant_factor(solver, context), context);
        const Phase phase(context, "unimodularity");
        if (massager && is_maximal(a.whole(context).own(), *massager, context)) {
            context.record_proof("unimodularity test");
            return Outcome{with_sign_of_determinant(product(massager->S), solver), *std::move(massager),
                           static_cast<std::int64_t>(cofactor_bits(a) + std::bit_width(a.rows()))};
        }
    }
    ++context.tally.events[Event::published_method_abandoned];
    return std::nullopt;
}

}  // namespace smith::detail
