// The one place that picks a route. Each function weighs the alternatives by cost/model.hpp, passes over those that do
// not fit in memory, and does none of the work. No proof rests on a choice.
#pragma once

#include <algorithm>
#include <cstddef>

#include "lifting/bordered_solver.hpp"
#include "massager/search.hpp"

namespace smith::detail {

enum class Question { rank, unimodularity, determinant, factors, massager, solutions };

/// The matrix divided among the ranks of the call if it is large, and otherwise whole on each. The next two take it so.
Divided as_planned(const Divided& a, Context& context);

/// Whether Euclid's algorithm is worth a try.
bool suits_euclid(const Divided& a, const Context& context);
/// Whether fraction-free elimination is done before the modular routes, or their cost model, have started.
bool is_tiny(const Divided& a, Context& context);
/// Rows outside a block cost less than columns, and lifting is slow on a few long rows, but not on a few long columns.
bool suits_transpose(const Operand& a);

/// Route::fraction_free, or a kind of lifting. `vectors` is the number of solutions asked for, and `rank` the likely
/// one.
Route choose_solver(const Operand& a, Question question, std::size_t vectors, std::size_t rank, Context& context);

/// Route::border_solutions for that many more vectors, whose denominator has `bits` bits, or Route::pairing.
Route choose_rank_proof(const Operand& a, Question question, const Solver& block, std::size_t vectors, std::size_t bits,
                        Context& context);
/// How many of the largest factors of the block a pairing takes.
std::size_t choose_paired_generators(const Operand& a, const Solver& block, const Chain& factors,
                                     const Context& context);

/// The next step of a search.
struct Move {
    Route route;
    /// For a batch.
    std::size_t vectors = 0;
    /// For a tail.
    Integer modulus{};
};
Move first_move(const Solver& solver, Context& context);
/// For a search that is not complete. Route::integer_core means that it should give way.
Move next_move(const Search& search, Context& context);

struct TorsionState {
    /// The torsion that is left lives at its primes.
    Integer pending;
    /// The borders' denominators are known to have its primes.
    Integer moved;
    /// The solver of the block, unless those denominators have been found.
    const Solver* block;
    Route lifting;
    std::size_t compressions;
};
/// Route::whole_elimination, Route::border_denominators or Route::compression.
Route choose_torsion_route(const Operand& a, const TorsionState& state, Context& context);

/// Of the ways that are open for a large sparse block.
struct CoreCosts {
    Cost integer;
    std::optional<Cost> modular{}, iteration{};
};

Route choose_core(const CoreCosts& costs, Context& context);

/// For the Smith form of a core in an array: Route::tall_array or Route::stored_core.
Route choose_core_storage(std::size_t rows, std::size_t cols, Context& context);

/// A basis of a lattice whose volume has that many bits, and some vectors to shorten modulo it.
struct LatticeSizes {
    std::size_t rank, vectors, length, bits;
};
/// How many vectors of the basis can be reduced at no more than a few times the cost of the rest.
std::size_t choose_reduced_vectors(const LatticeSizes& lattice, Cost rest, const Context& context);

/// The few rows, or with that layout columns, that are far longer than the others and better kept in a border.
struct LongLines {
    Layout layout;
    Indices lines;
    /// Otherwise the border pays only for a matrix that has another border too.
    bool pays_if_nonsingular = false;
};
std::optional<LongLines> choose_long_lines(const Matrix& a, Context& context);

/// The same for solving, where rows and columns may both be long.
std::optional<LongCover> choose_long_cover(const Operand& a, Context& context);

/// A generous estimate for an invariant of one matrix of a list, whose entries have up to that many bits.
double invariant_nanoseconds(std::size_t rows, std::size_t cols, std::size_t bits);
/// Whether it is left to one thread, where it cannot be polled.
bool suits_one_thread(double nanoseconds);

}  // namespace smith::detail
