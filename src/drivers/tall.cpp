// A block that is nonsingular modulo a prime is made integers, and the other rows only a band at a time. Its order is
// the rank if that reaches a known bound, or if the block's kernel vectors take every row to zero.
//
// Where its group has few factors, the rows divide that through its coordinates. Otherwise let B hold its rows and a
// few random combinations of the others. They have the same rational span and lie in the lattice of A, so the torsion
// of B maps onto that of A. Elimination of all of A modulo its exponent therefore finds all of A's. Randomness changes
// only that modulus.
#include "drivers/tall.hpp"

#include <algorithm>

#include "arith/copies.hpp"
#include "arith/entries.hpp"
#include "arith/product.hpp"
#include "backend/elimination.hpp"
#include "base/primes.hpp"
#include "certify/border.hpp"
#include "invariants/nonsingular.hpp"
#include "invariants/torsion.hpp"
#include "logged/quotient.hpp"
#include "massager/kernel.hpp"
#include "massager/tail.hpp"

namespace smith::detail {
namespace {

using Array = View<const std::int32_t>;

/// Returns use(residues, ring), for m up to double_modulus_limit.
template <class Use>
auto with_residues(Array a, const Integer& m, Context& context, const Use& use) {
    const auto in = [&]<class Word>(const Zmod<Word>& ring) {
        const Reservation held =
            context.reserve(sizeof(Word) * real(a.rows()) * real(a.cols()), "the residues of a core");
        Grid<Word> residues(a.rows(), a.cols());
        const Modulus modulus = modulus_of(real(*raw(m)));
        parallel_ranges(
            context, a.rows(), 3 * rate::word_pass * real(a.cols()), [&](std::size_t begin, std::size_t end) {
                std::vector<double> row(a.cols());
                for (std::size_t i = begin; i < end; ++i) {
                    std::copy_n(a.row(i), a.cols(), row.begin());
                    RowOperations(context).reduce(row.data(), row.size(), modulus);
                    std::ranges::transform(row, residues.row(i), [](double x) { return static_cast<Word>(x); });
                }
            });
        return use(std::move(residues), ring);
    };
    if (m <= short_modulus_limit && has_fast_shorts(context)) return in(Zmod<Short>(m, context));
    return in(Zmod<double>(m, context));
}

Matrix integers_of(Array a, std::span<const std::size_t> rows, const Indices& cols, Context& context) {
    context.require_memory(sizeof(Integer) * real(rows.size()) * real(cols.size()), "a part of a core");
    Matrix part = zero_matrix(rows.size(), cols.size(), context);
    Pace(context).each(rows.size(), part.entries().size(), [&](std::size_t i) {
        for (std::size_t j = 0; j < cols.size(); ++j) *raw(part(i, j)) = a(rows[i], cols[j]);
    });
    return part;
}

Matrix compressed_rows(Array a, const Indices& independent, Context& context) {
    const std::size_t count = 5 * context.tuning.spare_vectors;
    Matrix b = zero_matrix(independent.size() + count, a.cols(), context);
    Pace(context).each(independent.size(), b.entries().size(),
                       [&](std::size_t k) { std::copy_n(a.row(independent[k]), a.cols(), b.row(k).begin()); });
    const Indices others = other_indices(independent, a.rows());
    // The sums stay short, as a core has fewer than 2^30 rows.
    Grid<std::int8_t> weights(count, others.size());
    for (std::size_t k = 0; k < count * others.size(); ++k)
        weights(k % count, k / count) = static_cast<std::int8_t>(context.random().between(-1, 1));
    constexpr std::size_t width = 64;
    parallel_for(context, ceil_div(a.cols(), width), rate::word_pass * real(width * count * others.size()),
                 [&](std::size_t strip) {
                     const std::size_t left = strip * width;
                     const std::size_t cols = std::min(width, a.cols() - left);
                     Grid<std::int64_t> sums(count, cols);
                     for (std::size_t i = 0; i < others.size(); ++i) {
                         const std::int32_t* row = a.row(others[i]) + left;
                         for (std::size_t k = 0; k < count; ++k) {
                             for (std::size_t j = 0; weights(k, i) > 0 && j < cols; ++j) sums(k, j) += row[j];
                             for (std::size_t j = 0; weights(k, i) < 0 && j < cols; ++j) sums(k, j) -= row[j];
                         }
                     }
                     for (std::size_t k = 0; k < count; ++k)
                         std::copy_n(sums.row(k), cols, &b(independent.size() + k, left));
                 });
    return b;
}

class TallCore {
public:
    TallCore(Array a, RankBlock block, std::size_t prime, Context& context)
        : a_(a),
          block_(std::move(block)),
          below_(other_indices(block_.rows, a.rows())),
          right_(other_indices(block_.cols, a.cols())),
          context_(context) {
        auto square = std::make_shared<Operand>(
            as_planned(Divided(integers_of(a, block_.rows, block_.cols, context)).counted(context), context), context);
        solver_ = try_solver(std::move(square), Route::digit_lifting, prime, context).solver;
    }

    /// False also if the kernel is large and its vectors are long, as a pairing then proves the rank far sooner.
    bool has_rank_of_block() {
        constexpr std::size_t short_bits = 256;
        const Phase phase(context_, "rank");
        // Each group passes over the whole array.
        const std::size_t width = std::max(most_vectors, block_.rank() / 4);
        for (std::size_t done = 0; done < right_.size();) {
            context_.poll(real(done) / real(right_.size()));
            const bool scouts = done == 0 && right_.size() > few_vectors;
            const std::span some =
                std::span(right_).subspan(done, std::min(scouts ? scout_vectors : width, right_.size() - done));
            const Indices group(some.begin(), some.end());
            const RationalMatrix x = solutions_for(group);
            if (right_.size() > few_vectors && max_bit_length(x.numerator.entries()) > short_bits) return false;
            if (!holds_below(group, x.numerator.transposed(), x.denominator)) return false;
            done += group.size();
        }
        has_integral_columns_ = denominator_ == 1;
        return true;
    }

    Chain torsion() && {
        constexpr std::size_t few_factors = 32;
        Outcome outcome = analyse_nonsingular(*solver_, Wanted::factors, context_);
        if (outcome.massager.S.empty()) return {};
        if (outcome.massager.S.size() > few_factors || (right_.size() > few_vectors && !has_integral_columns_)) {
            if (std::optional<Chain> found = torsion_by_elimination(outcome)) return *std::move(found);
        }
        Massager massager = massager_again(*solver_, outcome.determinant, context_);
        const RationalMatrix border =
            has_integral_columns_ || right_.empty() ? RationalMatrix() : solutions_for(right_);
        solver_.reset();
        const auto images = [&](const Matrix& coordinates, std::size_t begin, std::size_t end) {
            return multiply(integers_of(a_, std::span(below_).subspan(begin, end - begin), block_.cols, context_),
                            coordinates, context_);
        };
        return torsion_beside_block(std::move(massager), border, below_.size(), images, context_);
    }

private:
    /// So many solutions cost no more than the search, however long they are.
    static constexpr std::size_t few_vectors = 64;

    /// The block's inverse times these columns, transposed.
    RationalMatrix solutions_for(const Indices& cols) {
        solver_->clear();
        denominator_ = solver_->append(transpose(integers_of(a_, block_.rows, cols, context_)), denominator_);
        RationalMatrix x{solver_->numerators(denominator_), denominator_};
        solver_->clear();
        return x;
    }

    bool holds_below(const Indices& cols, const Matrix& numerators, const Integer& denominator) {
        return std::ranges::all_of(border_bands(below_, context_), [&](const Indices& band) {
            return multiply(integers_of(a_, band, block_.cols, context_), numerators, context_) ==
                   times(integers_of(a_, band, cols, context_), denominator);
        });
    }

    /// Empty if the exponent has a large prime power.
    std::optional<Chain> torsion_by_elimination(const Outcome& of_block) {
        ProvedRank proved{
            std::make_shared<Operand>(
                as_planned(Divided(compressed_rows(a_, block_.rows, context_)).counted(context_), context_), context_),
            {index_range(0, block_.rank()), block_.cols},
            solver_,
            of_block,
            has_integral_columns_};
        const Chain larger = torsion_from_block(std::move(proved), context_);
        const std::vector<TailPart> parts = tail_parts(larger.empty() ? 1 : larger.back(), context_);
        if (std::ranges::any_of(parts, [](const TailPart& part) { return part.modulus > double_modulus_limit; }))
            return std::nullopt;
        solver_.reset();
        Chain torsion;
        for (const TailPart& part : parts) {
            Chain orders = with_residues(a_, part.modulus, context_, [](auto residues, const auto& ring) {
                return ascending_orders(kernel_by_elimination(residues.view(), ring, false));
            });
            orders.resize(orders.size() - right_.size());
            torsion = join_chains(std::move(torsion), std::move(orders));
        }
        return torsion;
    }

    Array a_;
    RankBlock block_;
    /// The rows and the columns outside it.
    Indices below_, right_;
    Context& context_;
    std::shared_ptr<Solver> solver_;
    /// Of the solutions for the columns so far.
    Integer denominator_ = 1;
    bool has_integral_columns_ = false;
};

}  // namespace

std::optional<SmithForm> tall_smith_form(Array a, std::size_t most_rank, Context& context) {
    const Phase phase(context, "tall core");
    const std::size_t prime = previous_prime(context.tuning.lifting_prime_bound);
    const RankBlock block = with_residues(a, prime, context, [&](auto residues, const auto& ring) {
        return find_pivots(std::move(residues), Division(a.rows()), ring).block().ascending();
    });
    if (block.rank() == 0) return std::nullopt;
    if (Stats* stats = context.options().stats) stats->kernel = kernel_name(context);
    TallCore core(a, block, prime, context);
    const bool reaches_bound = block.rank() == std::min(most_rank, a.cols());
    if (!reaches_bound && !core.has_rank_of_block()) return std::nullopt;
    context.record_proof(!reaches_bound             ? "rank by an exact kernel"
                         : block.rank() == a.cols() ? "a nonsingular block"
                                                    : "rank by the neighbouring map");
    context.record_step([&] { return "a tall core of rank " + std::to_string(block.rank()) + " stays in its array"; });
    return SmithForm{a.rows(), a.cols(), block.rank(), std::move(core).torsion()};
}

}  // namespace smith::detail
