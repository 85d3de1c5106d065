#include "logged/coreless_route.hpp"

#include "arith/entries.hpp"
#include "arith/product.hpp"
#include "coreless/local.hpp"
#include "coreless/modular_evidence.hpp"
#include "invariants/dense.hpp"
#include "invariants/nonsingular.hpp"
#include "logged/quotient.hpp"

namespace smith::detail {
namespace {

/// A rank is proved by one solution for each column outside the block, and a sparse one takes this many at once.
constexpr std::size_t most_free_columns = 4 * sparse_batch;

std::pair<bool, std::size_t> name_of(const Block& block) {
    return {block.frame.is_transposed, block.row_labels.front()};
}

/// As rows.
Matrix dense_columns_of(const Compressed& a, const Indices& rows, const Indices& cols, Context& context) {
    const Compressed part = a.block(rows, cols, context);
    Matrix result(cols.size(), rows.size());
    for (std::size_t i = 0; i < rows.size(); ++i)
        part.for_each_in_row(i, [&](std::size_t j, double value) { result(j, i) = static_cast<slong>(value); });
    return result;
}

Compressed rows_below(const Compressed& a, const RankBlock& block, Context& context) {
    return a.block(other_indices(block.rows, a.rows()), block.cols, context);
}

RowImages images_of(const Compressed& rows, Context& context) {
    return [&](const Matrix& coordinates, std::size_t begin, std::size_t end) {
        return rows.times(coordinates, begin, end, context);
    };
}

}  // namespace

bool CorelessRoute::is_wanted(Route route) const { return context_.tuning.routes[route] == Choice::always; }

void CorelessRoute::try_modular(Trials& trials, double budget) {
    const Compressed& a = trials.a;
    // The inverse is about a third of this route.
    const double rival =
        std::min(trials.costs.iteration.value_or(Cost{INFINITY}).nanoseconds,
                 context_.fits(trials.costs.integer.bytes) ? trials.costs.integer.nanoseconds : INFINITY);
    const RoundLimits limits{budget, rival / 3, most_free_columns};
    trials.rounds = eliminate_in_rounds(a, core_prime(0, context_),
                                        is_wanted(Route::modular_core) ? RoundLimits() : limits, context_);
    if (!trials.rounds || trials.rounds->rest_cols.size() > trials.rounds->rest_rows.size() + most_free_columns) return;
    // A tall rest is as a rule that of a boundary map, whose large kernel would show only after all the work on it.
    const bool is_tall =
        4 * trials.rounds->rest_rows.size() > 5 * trials.rounds->rest_cols.size() + 16 * most_free_columns;
    if (is_tall && !is_wanted(Route::modular_core) && context_.has_room_for(trials.costs.integer.bytes)) return;
    const SparseSizes sizes = modular_sizes(a, *trials.rounds);
    const Model model(sizes.of_order(a.cols), context_);
    const double c = real(sizes.dense_order);
    const double area = real(trials.rounds->rest_rows.size()) * c;
    Cost cost{1.4 * rate::short_product * area * c, 2 * area};
    if (question_ != Question::rank) {
        const std::size_t bits = sizes.determinant_bits;
        // The factor of a Gram matrix ends in a dense block about half as long again as the core.
        const double front = std::min(real(a.cols), 1.5 * c);
        const Cost bound{rate::double_product * front * front * front / 6, 2 * c * c + 4 * front * front};
        cost = cost + model.lifting(Route::digit_lifting, sparse_batch, 2 * bits, bits) +
               model.projection(sparse_batch, bits) + (question_ == Question::solutions ? Cost() : bound);
    }
    trials.costs.modular = cost;
}

std::optional<CorelessRoute::Trials> CorelessRoute::try_routes(const Block& block, Cost rival) {
    const bool is_square = block.rows() == block.cols();
    const bool is_by_input = question_ == Question::massager || question_ == Question::solutions;
    // More rows outside a square leave a tall rest, and a Gram matrix that fills in far more than the elimination does.
    if (8 * block.rows() > 9 * block.cols() && !is_wanted(Route::modular_core)) return std::nullopt;
    if (!is_square &&
        (question_ == Question::solutions || (question_ == Question::massager && block.frame.is_transposed)))
        return std::nullopt;
    if (is_by_input && block.frame.scale != 1) return std::nullopt;
    // Without room for the integer core, any time will do.
    const double urge = context_.has_room_for(rival.bytes) ? 1 : 100;
    const double budget = urge * rival.nanoseconds;
    const double trial_budget = context_.tuning.coreless_trial_share * budget;
    const bool is_forced = is_wanted(Route::iteration) || is_wanted(Route::modular_core);
    if (!is_forced && trial_budget < 8 * sparse_work::pass(block.terms.size(), 0)) return std::nullopt;
    std::optional<Compressed> a = Compressed::of(block, context_);
    if (!a) return std::nullopt;
    Trials trials{is_by_input && block.frame.is_transposed ? a->transposed(context_) : *std::move(a)};
    trials.costs.integer = rival;
    const bool may_iterate = is_square && context_.tuning.routes[Route::iteration] != Choice::never;
    const bool may_factor = context_.tuning.routes[Route::modular_core] != Choice::never;
    // A few passes finish a block that hardly fills in, and on such a block iteration would try for very long.
    constexpr double few_passes = 30;
    if (may_iterate && may_factor && !is_forced)
        try_modular(trials, std::min(trial_budget, few_passes * sparse_work::pass(block.terms.size(), block.rows())));
    if (may_iterate) {
        const double allowed = std::min(budget, trials.costs.modular.value_or(Cost{budget}).nanoseconds);
        trials.iteration = try_iteration(trials.a, is_wanted(Route::iteration) ? INFINITY : allowed, context_);
    }
    if (trials.iteration) trials.costs.iteration = question_ == Question::rank ? Cost() : trials.iteration->cost;
    if (may_factor && !trials.rounds)
        try_modular(trials, std::min(trial_budget, context_.tuning.coreless_trial_share *
                                                       trials.costs.iteration.value_or(Cost{budget}).nanoseconds));
    trials.route = choose_core(trials.costs, context_);
    if (trials.route != Route::modular_core) trials.rounds.reset();
    return trials.route == Route::integer_core ? std::nullopt : std::optional(std::move(trials));
}

Detour CorelessRoute::detour() {
    if (!is_open_ || is_wanted(Route::integer_core)) return {};
    return [this](const Block& block, Cost rival) {
        std::optional<Trials> trials = try_routes(block, rival);
        if (!trials) return false;
        trials_.emplace(name_of(block), *std::move(trials));
        return true;
    };
}

bool CorelessRoute::is_rank(const Compressed& a, Proved& proved) {
    const RankBlock& block = proved.block;
    const Indices right = other_indices(block.cols, a.cols);
    proved.border = {Matrix(0, block.rank()), 1};
    if (right.empty()) return true;
    if (right.size() > most_free_columns || !proved.system.solver) throw GaveWay();
    const Phase phase(context_, "rank");
    Solver& solver = *proved.system.solver;
    const Integer s = solver.append(dense_columns_of(a, block.rows, right, context_), 1);
    proved.border = {solver.numerators(s), s};
    solver.clear();
    Matrix kernel = pad_rows(block.cols, a.cols, proved.border.numerator.transposed());
    for (std::size_t k = 0; k < right.size(); ++k) kernel(right[k], k) = -s;
    for (std::size_t top = 0; top < a.rows(); top += context_.tuning.border_band) {
        const Matrix band = a.times(kernel, top, std::min(top + context_.tuning.border_band, a.rows()), context_);
        if (!std::ranges::all_of(band.entries(), is_zero)) return false;
    }
    context_.record_proof("rank by an exact kernel");
    return true;
}

CorelessRoute::Proved CorelessRoute::prove_modulo_primes(Trials& trials) {
    // A prime fails only if it divides the last invariant factor.
    constexpr std::size_t most_primes = 4;
    const Cost rival = trials.costs.integer;
    const double patience =
        is_wanted(Route::modular_core) || !context_.has_room_for(rival.bytes) ? INFINITY : rival.nanoseconds;
    for (std::size_t failures = 0; failures < most_primes; ++failures, context_.count_restart()) {
        std::optional<Rounds> rounds = std::exchange(trials.rounds, {});
        if (!rounds) rounds = eliminate_in_rounds(trials.a, core_prime(failures, context_), {patience}, context_);
        if (!rounds) break;
        ModularCore core = factor_core(trials.a, *std::move(rounds), patience, context_);
        Proved proved{std::move(core.block), std::move(core.system)};
        if (is_rank(trials.a, proved)) return proved;
    }
    throw GaveWay();
}

template <class Answer>
auto CorelessRoute::with_proved_block(const UnreducedBlock& a, const Answer& answer) {
    // A run that has resumed from a checkpoint has not made the trials.
    auto made = trials_.extract(name_of(a.block));
    std::optional<Trials> trials = made ? std::move(made.mapped()) : try_routes(a.block, a.rival);
    if (!trials) throw GaveWay();
    if (trials->route == Route::iteration) {
        const double rival = trials->costs.modular.value_or(a.rival).nanoseconds;
        try {
            const Indices all = index_range(0, trials->a.rows());
            Proved proved{{all, all},
                          iterative_system(trials->a, *std::move(trials->iteration),
                                           is_wanted(Route::iteration) ? INFINITY : rival, context_),
                          {Matrix(0, all.size()), 1}};
            context_.record_proof("diagonal dominance");
            return answer(trials->a, proved);
        } catch (const GaveWay&) {
            trials->costs.iteration.reset();
            if (context_.tuning.routes[Route::modular_core] != Choice::never)
                try_modular(*trials, context_.tuning.coreless_trial_share * a.rival.nanoseconds);
            if (choose_core(trials->costs, context_) != Route::modular_core) throw;
            ++context_.tally.events[Event::gave_way];
        }
    }
    Proved proved = prove_modulo_primes(*trials);
    return answer(trials->a, proved);
}

std::size_t CorelessRoute::rank(const UnreducedBlock& a) {
    return with_proved_block(a, [&](const Compressed&, const Proved& proved) {
        context_.record_proof("a nonsingular block");
        return proved.block.rank();
    });
}

Integer CorelessRoute::determinant(const UnreducedBlock& a) {
    return with_proved_block(a, [&](const Compressed& entries, Proved& proved) {
        if (proved.block.rank() != entries.rows()) return Integer();
        return sign_of_pairing(proved.block.rows, proved.block.cols) *
               search_group(*proved.system.solver, *proved.system.evidence, Wanted::determinant, context_).determinant;
    });
}

SmithForm CorelessRoute::form(const UnreducedBlock& a) {
    return with_proved_block(a, [&](const Compressed& entries, Proved& proved) {
        SmithForm form{entries.rows(), entries.cols, proved.block.rank(), {}};
        const bool is_whole = form.rank == form.rows && form.rank == form.cols;
        if (!is_whole && hardly_fills_in(proved.system.solver->matrix().sizes(), entries)) {
            // Vectors for many factors would be far larger than the matrix. The block's exponent is a multiple of its
            // own.
            const Chain factors =
                search_group(*proved.system.solver, *proved.system.evidence, Wanted::factors, context_).massager.S;
            if (auto orders = local_kernel_orders(entries, factors.empty() ? 1 : factors.back(), context_)) {
                orders->resize(factors.empty() ? 0 : orders->size() - (form.cols - form.rank));
                form.torsion = *std::move(orders);
                return form;
            }
        }
        Massager massager = search_group(*proved.system.solver, *proved.system.evidence,
                                         is_whole ? Wanted::factors : Wanted::massager, context_)
                                .massager;
        proved.system = {};
        const Compressed below = rows_below(entries, proved.block, context_);
        form.torsion = torsion_beside_block(std::move(massager), proved.border, below.rows(),
                                            images_of(below, context_), context_);
        return form;
    });
}

CokernelBasis CorelessRoute::basis(const UnreducedBlock& a) {
    return with_proved_block(a, [&](const Compressed& entries, Proved& proved) {
        // A free part needs a basis of the integer kernel.
        if (proved.block.rank() != entries.cols) throw GaveWay();
        Massager massager =
            search_group(*proved.system.solver, *proved.system.evidence, Wanted::massager, context_).massager;
        proved.system = {};
        Matrix generators = massager.witness();
        FiniteQuotient group{std::move(massager.S), std::move(massager.M), std::move(generators)};
        const Compressed below = rows_below(entries, proved.block, context_);
        group.divide(below.rows(), images_of(below, context_), context_);
        CokernelBasis basis{{0, group.orders},
                            Matrix(group.orders.size(), entries.cols),
                            transpose(pad_rows(proved.block.cols, entries.cols, std::move(group.coordinates)))};
        for (Integer& entry : group.carried.entries()) entry = symmetric_mod(entry, group.orders.back());
        set_columns(basis.generators, proved.block.cols, std::move(group.carried));
        return basis;
    });
}

RationalMatrix CorelessRoute::solve(const UnreducedBlock& a, const Matrix& b) {
    return with_proved_block(a, [&](const Compressed& entries, Proved& proved) {
        if (proved.block.rank() != entries.cols) throw GaveWay();
        Solver& solver = *proved.system.solver;
        const Integer s = solver.append(transpose(select_rows(b, proved.block.rows)), 1);
        return in_lowest_terms(pad_rows(proved.block.cols, entries.cols, transpose(solver.numerators(s))), s, context_);
    });
}

}  // namespace smith::detail
