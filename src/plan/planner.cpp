#include "plan/planner.hpp"

#include <algorithm>
#include <bit>
#include <functional>
#include <tuple>
#include <vector>

#include "certify/inverse.hpp"
#include "massager/tail.hpp"
#include "system/memory.hpp"

namespace smith::detail {
namespace {

struct Alternative {
    Route route;
    Cost cost;
};

/// What one rank needs. These routes take a whole copy of the matrix on each, and the others divide it.
double bytes_per_rank(const Alternative& alternative, const Context& context) {
    const Ranks* ranks = context.options().ranks;
    const bool is_whole = alternative.route == Route::fraction_free || alternative.route == Route::conditioning ||
                          alternative.route == Route::modular_core || alternative.route == Route::iteration;
    return alternative.cost.bytes / real(ranks == nullptr || is_whole ? 1 : ranks->count());
}

/// The fastest that fits in memory, or the smallest if none does. Among those that fit, a test's wish comes first.
Route take_cheapest(const std::vector<Alternative>& alternatives, Context& context) {
    for (const Alternative& alternative : alternatives) ++context.tally.offers[alternative.route];
    const auto demerit = [&](const Alternative& alternative) {
        const double bytes = bytes_per_rank(alternative, context);
        const bool fits = context.has_room_for(bytes);
        const Choice wish = context.tuning.routes[alternative.route];
        return std::tuple(fits ? 0 : bytes, wish != Choice::always, wish == Choice::never,
                          alternative.cost.nanoseconds);
    };
    const Route route = std::ranges::min_element(alternatives, {}, demerit)->route;
    ++context.tally.routes[route];
    return route;
}

bool is_automatic(const Context& context) { return context.options().method == Method::automatic; }

bool is_small_shape(const Divided& a, const Context& context) {
    // A rectangular matrix takes the modular routes about four times as long as a square one.
    const std::size_t square_limit = context.tuning.direct_limit;
    const std::size_t limit = a.rows() == a.cols() ? square_limit : square_limit * 3 / 2;
    const std::size_t side = std::min(a.rows(), a.cols());
    return side <= square_limit / 4 || a.rows() * a.cols() * side <= limit * limit * limit;
}

Cost tail_cost(const Model& model, const Integer& m, const Context& context) {
    // Looking for small factors would cost more than the estimate is worth, for a long modulus or a small matrix.
    constexpr std::size_t longest_factored = 20000;
    constexpr double factoring_nanoseconds = 3000 * rate::integer_call;
    if (bit_length(m) > longest_factored) return model.elimination(m);
    if (m > double_modulus_limit && model.determinants(1).nanoseconds < factoring_nanoseconds)
        return 2 * model.determinants(bit_length(m));
    Cost total;
    for (const TailPart& part : tail_parts(m, context)) total = total + part.cost(model);
    return total;
}

/// A batch of `size` more solutions, as the last were drawn and after a new deflation.
std::vector<Alternative> batches(const Search& search, const Model& model, std::size_t size) {
    const Solver& solver = search.solver();
    const Basis& head = search.head().basis();
    const std::size_t found_bits = bit_length(search.d());
    const std::size_t full_bits = bit_length(search.head().denominator());
    const std::size_t last_bits = head.empty() ? 0 : bit_length(head.back().order);
    const std::size_t new_bits = std::min(bit_length(search.cofactor().bound()) - found_bits + 1, size * last_bits);
    const std::size_t bits = bit_length(solver.denominator(solver.size() - 1));
    const Cost projection = model.projection(solver.size() + size, full_bits);
    std::vector<Alternative> result{
        {Route::batch,
         projection + model.lifting(solver.route(), size, bits, std::min(size * bits, found_bits + new_bits))}};
    if (head.empty()) return result;
    const Cost deflation =
        model.set_up(solver.route()) + model.lifting(solver.route(), head.size() + 2, full_bits, found_bits);
    result.push_back(
        {Route::deflated_batch,
         2 * projection + deflation + model.lifting(solver.route(), size, std::min(new_bits, last_bits), new_bits)});
    return result;
}

/// The share of the tail's cost that is likely to be left after a batch, if the orders go on falling as they did.
double share_left_by_batch(const Search& search, std::size_t size, const Context& context) {
    const double usual_share = 1 - context.tuning.usual_share_saved;
    const Basis& head = search.head().basis();
    if (head.empty() || search.missing()) return usual_share;
    const double last_bits = approximate_log2(head.back().order);
    const double factors_left = real(search.cofactor().missing_bits(search.d())) / last_bits;
    if (factors_left <= real(size)) return usual_share;
    const std::size_t steps = head.size() / 2;
    // One order alone shows no trend, but the bits that are left show how many more there can be.
    if (steps == 0) return std::max(usual_share, 1 - real(size) / factors_left);
    const double fall = last_bits / approximate_log2(head[head.size() - 1 - steps].order);
    return std::max(usual_share, std::pow(fall, real(size) / real(steps)));
}

/// The inverse and its tail, less the closing of the gap that they spare after another tail. Empty if that is far too
/// slow.
std::optional<Cost> inverse_cost(const Search& search, const Model& model, bool has_tail_ahead,
                                 const Context& context) {
    const Solver& solver = search.solver();
    const auto closing = [&](std::size_t gap) {
        return std::min(model.determinants(gap).nanoseconds, model.conditioning(gap).nanoseconds);
    };
    const std::size_t gap = search.cofactor().missing_bits(search.d());
    const Integer& s = search.head().denominator();
    // The solutions show how long the inverse is, but even looking at long ones would take a while.
    if (context.tuning.routes[Route::inverse] != Choice::always &&
        model.inverse(bit_length(s)).nanoseconds > closing(gap))
        return std::nullopt;
    const InverseGuess guess = guess_inverse(solver);
    const Integer m = search.uneliminated(s);
    Cost total = model.inverse(guess.term_bits) + (m == 1 ? Cost() : tail_cost(model, m, context));
    if (!has_tail_ahead) return total;
    // They also show the condition number, and so about what gap will be left: see Model::conditioning.
    const std::size_t condition_bits = guess.term_bits - std::min(guess.term_bits, bit_length(guess.scale));
    total.nanoseconds -= closing(std::min(gap, condition_bits * condition_bits / 18));
    return total;
}

/// That many solutions, where the lengths of the lines of the matrix and its sides add up to `line_bits`.
Cost lifting_of_lines(Sizes sizes, std::size_t vectors, std::size_t line_bits, const Context& context) {
    const Model model(sizes, context);
    const std::size_t bits = line_bits + sizes.rows * std::bit_width(sizes.rows) / 2;
    return std::ranges::min(model.solutions(Route::digit_lifting, vectors, 2 * bits),
                            model.solutions(Route::residue_lifting, vectors, 2 * bits), {}, &Cost::nanoseconds);
}

/// Takes the line with the most long entries left, until there are none. Empty if that takes more than `most` lines.
/// Adds the longest of those entries in each line to `bits`.
std::optional<LongCover> cover_greedily(Grid<std::uint32_t> long_bits, std::size_t most, std::size_t& bits) {
    const std::size_t rows = long_bits.rows();
    const std::size_t cols = long_bits.cols();
    Indices counts(rows + cols);
    for (std::size_t k = 0; k < rows * cols; ++k) {
        if (long_bits(k / cols, k % cols) != 0) ++counts[k / cols], ++counts[rows + k % cols];
    }
    LongCover cover;
    for (auto best = std::ranges::max_element(counts); *best != 0; best = std::ranges::max_element(counts)) {
        if (cover.rows.size() + cover.cols.size() == most) return std::nullopt;
        const auto line = static_cast<std::size_t>(best - counts.begin());
        const bool is_row = line < rows;
        (is_row ? cover.rows : cover.cols).push_back(is_row ? line : line - rows);
        std::uint32_t longest = 0;
        for (std::size_t k = 0; k < (is_row ? cols : rows); ++k) {
            const std::uint32_t length = std::exchange(is_row ? long_bits(line, k) : long_bits(k, line - rows), 0);
            if (length != 0) --counts[is_row ? rows + k : k];
            longest = std::max(longest, length);
        }
        *best = 0;
        bits += longest;
    }
    return cover;
}

}  // namespace

Divided as_planned(const Divided& a, Context& context) {
    if (context.options().ranks == nullptr) return a;
    const bool is_large = a.rows() * a.cols() >= context.tuning.least_divided_entries && !is_small_shape(a, context) &&
                          !suits_euclid(a, context);
    return is_large && is_automatic(context) ? a.dealt(context) : a.undivided(context);
}

bool suits_euclid(const Divided& a, const Context& context) {
    // An overflow mostly comes early, so a try costs little even somewhat past the limit of the other direct route.
    const std::size_t limit = context.tuning.direct_limit;
    return is_automatic(context) && a.rows() * a.cols() <= 3 * limit * limit;
}

bool is_tiny(const Divided& a, Context& context) {
    const std::size_t side = std::min(a.rows(), a.cols());
    // Up to this length the order decides. Past it, asking the model costs nothing beside the work.
    constexpr std::size_t short_bits = 128;
    return side == 0 ||
           (is_automatic(context) && is_small_shape(a, context) && (side <= 2 || a.bits(context) <= short_bits));
}

bool suits_transpose(const Operand& a) {
    const double in_columns = a.sizes().long_share;
    const double in_rows = a.sizes(Layout::transposed).long_share;
    if (1.5 * std::min(in_rows, in_columns) < std::max(in_rows, in_columns)) return in_rows < in_columns;
    return a.rows() < a.cols();
}

Route choose_solver(const Operand& a, Question question, std::size_t vectors, std::size_t rank, Context& context) {
    // With entries of one digit the other two lose at every order that is not tiny.
    if (a.fits_shorts()) return take_cheapest({{Route::digit_lifting, {}}}, context);
    const Model whole(a.sizes(), context);
    const Model block(a.sizes().block(rank), context);
    // Each border takes about as much lifting again.
    const double rounds = 1 + (rank < a.rows() ? 1 : 0) + (rank < a.cols() ? 1 : 0);
    const auto lifting = [&](Route route) {
        return whole.determinants(1) + rounds * (question == Question::solutions
                                                     ? block.solutions(route, vectors, block.determinant_bits())
                                                     : block.search(route, question == Question::massager));
    };
    std::vector<Alternative> alternatives{{Route::digit_lifting, lifting(Route::digit_lifting)}};
    alternatives.push_back({Route::residue_lifting, context.tuning.risk_of_more * lifting(Route::residue_lifting)});
    // One elimination proves a full rank, and rules out nearly every matrix that is not unimodular.
    if (is_automatic(context) && question != Question::unimodularity &&
        (question != Question::rank || rank < std::min(a.rows(), a.cols()))) {
        alternatives.push_back(
            {Route::fraction_free, whole.fraction_free(rank, question == Question::massager ? a.rows() : vectors)});
    }
    return take_cheapest(alternatives, context);
}

Route choose_rank_proof(const Operand& a, Question question, const Solver& block, std::size_t vectors, std::size_t bits,
                        Context& context) {
    const Model model(block.operand().sizes(), context);
    const std::size_t others = std::max(a.rows(), a.cols()) - block.operand().rows();
    // The factors need the group of the block either way.
    const Cost solutions = model.solutions(block.route(), vectors, bits) + model.border_product(vectors, others, bits) +
                           (question == Question::factors ? model.search(block.route(), false) : Cost());
    // Hadamard's bound is far too high for a block whose border has short solutions.
    const std::size_t generator_bits = std::min(model.determinant_bits(), 2 * std::max(bits, block.operand().rows()));
    const Cost pairing =
        model.search(block.route(), true) + model.pairing(block.route(), 1, generator_bits, 0, vectors, others);
    return take_cheapest({{Route::border_solutions, solutions}, {Route::pairing, pairing}}, context);
}

std::size_t choose_paired_generators(const Operand& a, const Solver& block, const Chain& factors,
                                     const Context& context) {
    const Model model(block.operand().sizes(), context);
    const std::size_t rank = block.operand().rows();
    const auto nanoseconds = [&](std::size_t count) {
        const std::size_t left_out = count == factors.size() ? 0 : bit_length(factors[factors.size() - 1 - count]);
        return model
            .pairing(block.route(), count, count == 0 ? 0 : bit_length(factors.back()), left_out, a.cols() - rank,
                     a.rows() - rank)
            .nanoseconds;
    };
    if (context.tuning.paired_generators) return std::min(*context.tuning.paired_generators, factors.size());
    // The factors fall fast if they fall at all.
    constexpr std::size_t most_generators = 64;
    return std::ranges::min(index_range(0, std::min(factors.size(), most_generators) + 1), {}, nanoseconds);
}

Move first_move(const Solver& solver, Context& context) {
    const std::size_t forced = context.tuning.first_batch;
    return {Route::batch, forced != 0 ? forced : Model(solver.matrix().sizes(), context).first_batch(solver.route())};
}

Move next_move(const Search& search, Context& context) {
    const Operator& a = search.solver().matrix();
    const Model model(a.sizes(), context);
    // The batches grow geometrically. The kernels of digit lifting work on a few vectors at a time.
    const std::size_t tile = tile_height(context);
    const std::size_t done = search.solver().size();
    const std::size_t room =
        a.rows() + context.tuning.spare_vectors - std::min(done, a.rows() + context.tuning.spare_vectors);
    const std::size_t size = a.dense() == nullptr ? done
                             : search.solver().route() == Route::digit_lifting
                                 ? std::max(2 * tile, round_up(done, tile))
                                 : 2 * done;
    Move move{Route::tail, std::min(size, room), search.tail_modulus()};
    std::vector<Alternative> alternatives;
    // A tail finishes the factors at its primes. A batch pays only if it takes more than its own cost off the tail.
    // Where it is far cheaper than that, it is worth the risk that the trend does not hold.
    const double unfinished = context.tuning.unfinished_weight;
    if (move.modulus != 1) {
        alternatives.push_back({Route::tail, tail_cost(model, move.modulus, context)});
        // Without a tail, the batches have to find every factor.
        const double least =
            search.evidence().offers(Route::tail, move.modulus) ? context.tuning.least_share_saved : 1e-6;
        const double saved = std::max(least, 1 - share_left_by_batch(search, move.vectors, context));
        for (const Alternative& batch : room == 0 ? std::vector<Alternative>() : batches(search, model, move.vectors)) {
            alternatives.push_back({batch.route, 1 / saved * batch.cost});
        }
    }
    if (!search.missing()) {
        const std::size_t gap = search.cofactor().missing_bits(search.d());
        alternatives.push_back({Route::more_primes, unfinished * model.determinants(gap)});
        // While factors are still to come, the gap says nothing about the conditioning.
        if (move.modulus == 1 && !search.is_conditioned())
            alternatives.push_back({Route::conditioning, unfinished * model.conditioning(gap)});
        const bool may_invert = !search.has_inverted() && search.evidence().offers(Route::inverse, 1);
        if (const auto cost = may_invert ? inverse_cost(search, model, move.modulus != 1, context) : std::nullopt) {
            alternatives.push_back({Route::inverse, *cost});
        }
    }
    std::erase_if(alternatives, [&](const Alternative& x) { return !search.evidence().offers(x.route, move.modulus); });
    if (const double rival = search.evidence().rival_nanoseconds(); std::isfinite(rival) || alternatives.empty())
        alternatives.push_back({Route::integer_core, {rival, 0}});
    move.route = take_cheapest(alternatives, context);
    return move;
}

Route choose_torsion_route(const Operand& a, const TorsionState& state, Context& context) {
    if (state.pending == 1) return Route::whole_elimination;
    const Model whole(a.sizes(), context);
    std::vector<Alternative> alternatives{{Route::whole_elimination, tail_cost(whole, state.pending, context)}};
    // Each compression that fails makes the next less likely to help, and so dearer.
    constexpr std::size_t most_compressions = 8;
    if (state.compressions < most_compressions) {
        const Model block(a.sizes().block(std::min(a.rows(), a.cols())), context);
        const Cost search = block.search(state.lifting, false);
        alternatives.push_back({Route::compression, real(2 << state.compressions) * search});
    }
    const Integer unclean = shared_part(state.pending, state.moved);
    if (state.block != nullptr && unclean != state.pending) {
        const Model block(state.block->operand().sizes(), context);
        Cost borders = unclean == 1 ? Cost{} : tail_cost(whole, unclean, context);
        for (const std::size_t side : {a.rows(), a.cols()}) {
            const std::size_t width = side - state.block->operand().rows();
            if (width == 0) continue;
            borders = borders + (width <= context.tuning.thin_border
                                     ? block.solutions(state.lifting, width, bit_length(state.moved))
                                     : block.search(state.lifting, true));
        }
        // Unlike a compression, this is sure to help.
        alternatives.back().cost.nanoseconds += alternatives.size() > 1 ? borders.nanoseconds : 0;
        alternatives.push_back({Route::border_denominators, borders});
    }
    return take_cheapest(alternatives, context);
}

Route choose_core(const CoreCosts& costs, Context& context) {
    std::vector<Alternative> alternatives{{Route::integer_core, costs.integer}};
    if (costs.modular) alternatives.push_back({Route::modular_core, *costs.modular});
    if (costs.iteration) alternatives.push_back({Route::iteration, *costs.iteration});
    return take_cheapest(alternatives, context);
}

Route choose_core_storage(std::size_t rows, std::size_t cols, Context& context) {
    const double area = real(rows) * real(cols);
    const Model model({rows, cols, short_digit_bits}, context);
    const Cost square = Model({cols, cols, short_digit_bits}, context).core();
    // As integers, every entry is copied, read and multiplied several times over.
    const Cost stored{square.nanoseconds + model.determinants(1).nanoseconds + 2 * rate::integer_call * area,
                      16 * area};
    // Near a square, the rows beside the block save less than searching it a second time, for its vectors, costs.
    const Cost tall{(rows >= 2 * cols ? 1 : 2) * square.nanoseconds + model.determinants(1).nanoseconds, 2 * area};
    return take_cheapest({{Route::stored_core, stored}, {Route::tall_array, tall}}, context);
}

std::size_t choose_reduced_vectors(const LatticeSizes& lattice, Cost rest, const Context& context) {
    const double budget = context.tuning.free_reduction_nanoseconds + 4 * rest.nanoseconds;
    const double bytes = 4 * real(lattice.vectors + lattice.rank) * real(lattice.length) * sizeof(Integer);
    std::size_t count = 0;
    while (count < lattice.rank &&
           lattice_reduction(count + 1, lattice.vectors, lattice.length, lattice.bits) <= budget)
        ++count;
    return count != 0 && context.has_room_for(bytes) ? count : 0;
}

std::optional<LongLines> choose_long_lines(const Matrix& a, Context& context) {
    const std::size_t side = std::min(a.rows(), a.cols());
    const bool is_forced = context.tuning.routes[Route::long_border] == Choice::always;
    if (side < (is_forced ? 2 : context.tuning.least_bordered_side) || !is_automatic(context)) return std::nullopt;
    if (const Divided whole(a); whole.bits(context) <= FLINT_BITS) return std::nullopt;
    const Operand operand(a, context);
    std::optional<LongLines> best;
    Cost border{INFINITY};
    Cost whole{INFINITY};
    for (const Layout layout : {Layout::plain, Layout::transposed}) {
        const Indices& bits = operand.line_bits(flipped(layout));
        Indices order = index_range(0, bits.size());
        std::ranges::stable_sort(order, std::greater(), [&](std::size_t i) { return bits[i]; });
        std::size_t sum = 0;
        for (std::size_t k = 0; k < side; ++k) sum += bits[order[k]];
        const Sizes sizes{side, side, operand.bits(), real(sum) / real(side * operand.bits())};
        whole = std::ranges::min(whole, lifting_of_lines(sizes, 1, sum, context), {}, &Cost::nanoseconds);
        for (std::size_t k = 1; k <= ceil_div(side, 4); ++k) {
            sum -= bits[order[k - 1]];
            const std::size_t short_bits = std::max<std::size_t>(bits[order[k]], 1);
            if (2 * short_bits > bits[order[k - 1]] || 4 * short_bits > operand.bits()) continue;
            // The rank of the short lines, their group, and a solution for each free summand.
            const std::size_t free = a.rows() + a.cols() - bits.size() - std::min(side, bits.size() - k);
            const Cost cost = 3 * lifting_of_lines({side, side, short_bits}, free + 1, sum, context) +
                              4 * Model({k, free + 1, operand.bits()}, context).fraction_free(std::min(k, free + 1), k);
            if (cost.nanoseconds >= border.nanoseconds) continue;
            border = cost;
            best = {layout, {order.begin(), order.begin() + static_cast<std::ptrdiff_t>(k)}};
        }
    }
    // Long lines slow the borders, tails and conditioning of the whole too. In the survey that outweighed its lifting.
    constexpr double beyond_lifting = 8;
    if (best) best->pays_if_nonsingular = is_forced || border.nanoseconds < whole.nanoseconds;
    whole = beyond_lifting * whole;
    if (!best ||
        take_cheapest({{Route::long_border, border}, {Route::no_border, whole}}, context) != Route::long_border)
        return std::nullopt;
    return best;
}

std::optional<LongCover> choose_long_cover(const Operand& a, Context& context) {
    const std::size_t side = std::min(a.rows(), a.cols());
    const bool is_forced = context.tuning.routes[Route::long_border] == Choice::always;
    if (a.bits() <= FLINT_BITS || a.is_divided() || !is_automatic(context) ||
        side < (is_forced ? 2 : context.tuning.least_bordered_side))
        return std::nullopt;
    // The lines of a border hold under half of the entries.
    const Matrix& entries = a.entries().own();
    std::vector<std::uint32_t> lengths(entries.entries().size());
    std::ranges::transform(entries.entries(), lengths.begin(),
                           [](const Integer& x) { return static_cast<std::uint32_t>(bit_length(x)); });
    Grid<std::uint32_t> long_bits(View<const std::uint32_t>(lengths.data(), a.rows(), a.cols(), a.cols()));
    const auto middle = lengths.begin() + std::ssize(lengths) / 2;
    std::ranges::nth_element(lengths, middle);
    const std::size_t threshold = std::max<std::size_t>(FLINT_BITS, 2 * std::size_t{*middle});
    if (a.bits() <= (is_forced ? 1 : 2) * threshold) return std::nullopt;
    std::size_t short_bits = 1;
    for (std::size_t i = 0; i < a.rows(); ++i) {
        for (std::uint32_t& length : std::span(long_bits.row(i), a.cols())) {
            if (length <= threshold) short_bits = std::max<std::size_t>(short_bits, std::exchange(length, 0));
        }
    }
    std::size_t bits = side * short_bits;
    std::optional<LongCover> cover = cover_greedily(std::move(long_bits), ceil_div(side, 4), bits);
    if (!cover) return std::nullopt;
    const std::size_t lines = cover->rows.size() + cover->cols.size();
    const Cost whole = lifting_of_lines({side, side, a.bits(), a.sizes().long_share}, 1, bits, context);
    const Cost border =
        lifting_of_lines({side, side, short_bits}, lines + 1, cover->cols.empty() ? side * short_bits : bits, context) +
        Model({lines, lines, a.bits()}, context).fraction_free(lines, 1) +
        Cost{real(side * (lines + 2)) * integer_product(bits, bits) + integer_gcd(real(bits)), 0};
    const Route route = take_cheapest({{Route::long_border, border}, {Route::no_border, whole}}, context);
    return route == Route::long_border ? cover : std::nullopt;
}

double invariant_nanoseconds(std::size_t rows, std::size_t cols, std::size_t bits) {
    const double limbs = real(bits) / 64 + 1;
    const double updates = real(rows) * real(cols) * real(std::min(rows, cols)) / 3;
    return (10 + updates * limbs * limbs) * rate::integer_call;
}

bool suits_one_thread(double nanoseconds) {
    constexpr double longest_unpolled = 50e6;
    return nanoseconds <= longest_unpolled;
}

}  // namespace smith::detail
