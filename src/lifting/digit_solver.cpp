// The early stop and its proof. Lifting gives the rows X of A^-1 B mod p^t, and reconstruction a guess D, which is a
// number or a nonsingular matrix. Let Y = D X mod p^t. Then A y = b mod p^t for each row y of Y and b of D B. So A y =
// b as soon as n |A| |y| + |b| < p^t: the top digits of y must be zero. Those alone are computed for the proof.
#include "lifting/digit_solver.hpp"

#include <algorithm>
#include <bit>

#include "arith/entries.hpp"
#include "lifting/denominator.hpp"
#include "lifting/matrix_denominator.hpp"
#include "lifting/relations.hpp"
#include "lifting/solutions.hpp"
#include "system/memory.hpp"

namespace smith::detail {
namespace {

template <class Word>
class DigitSolver final : public Solver {
public:
    DigitSolver(std::shared_ptr<const InverseModulo<Word>> inverse, Layout layout, Context& context)
        : inverse_(std::move(inverse)),
          radix_(inverse_->radix()),
          n_(inverse_->matrix().rows()),
          layout_(layout),
          context_(context),
          solutions_(entries(), radix_, context) {}

    [[nodiscard]] Route route() const override { return Route::digit_lifting; }
    [[nodiscard]] const Operator& matrix() const override { return inverse_->matrix(); }
    [[nodiscard]] std::size_t prime() const override { return radix_.base(); }
    [[nodiscard]] const Integer& determinant_residue() const override { return inverse_->determinant(); }
    [[nodiscard]] std::size_t size() const override { return solutions_.size(); }
    [[nodiscard]] const Integer& denominator(std::size_t j) const override { return solutions_.denominator(j); }
    void clear() override { solutions_.clear(); }
    void expect_determinant(std::size_t bits) override { determinant_bits_ = bits; }
    void save_memory() override {
        step_.reset();
        // The long numbers of reconstruction leave the heap with many free pages.
        return_freed_memory(real(n_) * real(n_));
    }

    [[nodiscard]] std::unique_ptr<Solver> transposed() const override {
        return std::make_unique<DigitSolver>(inverse_, flipped(layout_), context_);
    }

    Integer append(const Matrix& vectors, Integer guess) override {
        entries().require_same(vectors.entries());
        const std::size_t bits = max_bit_length(vectors.entries());
        bool blocks_pay = true;
        for (std::size_t top = 0; top < vectors.rows();) {
            const std::size_t left = std::min(most_vectors, vectors.rows() - top);
            const std::optional<BlockShape> shape = blocks_pay ? plan_block(left, guess) : std::nullopt;
            // Otherwise a few vectors find the denominator, which halves the work on the others.
            const std::size_t count = shape                                                ? shape->vectors
                                      : top == 0 && guess == 1 && left > 6 * scout_vectors ? scout_vectors
                                                                                           : left;
            Lift<Word> lift(*inverse_, layout_, step(), view(vectors).row_range(top, top + count), context_);
            guess = solve(lift, shape ? shape->probes : 0, bits, guess);
            // Without blocks each vector takes the length of the denominator. They have to save a quarter of that.
            blocks_pay = blocks_pay && 4 * lift.length() < 3 * radix_.digits_for(bit_length(guess));
            top += count;
        }
        return guess;
    }

    [[nodiscard]] ModularSolutions solve_modulo(const Matrix& vectors, std::size_t bits) override {
        entries().require_same(vectors.entries());
        Lift<Word> lift(*inverse_, layout_, step(), view(vectors), context_);
        lift.advance_to(radix_.digits_for(bits));
        Matrix residues(vectors.rows(), entries().held());
        parallel_for(context_, lift.size(), rate::integer_call * real(n_ * lift.length()), [&](std::size_t j) {
            std::ranges::move(to_integers(lift.digits(j), radix_, context_), residues.row(j).begin());
        });
        return {gather_columns(std::move(residues), entries()), radix_.power(lift.length())};
    }

    [[nodiscard]] Matrix numerators(const Integer& s) const override { return solutions_.numerators(s); }
    [[nodiscard]] Matrix project(const Matrix& rows, const Integer& s) const override {
        return solutions_.project(rows, s);
    }
    [[nodiscard]] Matrix fractions(const Matrix& factors, std::span<const Integer> scales) const override {
        return solutions_.fractions(factors, scales);
    }

private:
    /// Up to this many digits, one denominator for all solutions is the quickest to find.
    static constexpr std::size_t short_length = 12;

    [[nodiscard]] const Division& entries() const { return inverse_->matrix().division(); }

    const LiftingStep<Word>& step() {
        if (!step_) step_ = inverse_->prepare(layout_, context_);
        return *step_;
    }

    /// The first block of that many vectors, if they look cheaper in blocks than all at once.
    [[nodiscard]] std::optional<BlockShape> plan_block(std::size_t count, const Integer& guess) {
        if (const std::size_t forced = std::min(count, context_.tuning.block_vectors); forced != 0)
            return BlockShape{forced, forced};
        const std::size_t known_length = radix_.digits_for(bit_length(guess));
        if (guess != 1 && known_length < short_length) return std::nullopt;
        const auto digits = static_cast<double>(
            guess != 1 ? known_length : radix_.digits_for(Model(matrix().sizes(), context_).determinant_bits()));
        const BlockShape shape = cheapest_blocks(count, step().cost(), digits);
        const double at_once = (guess == 1 ? 2 : 1) * step().cost().nanoseconds(count);
        return shape.nanoseconds < at_once ? std::optional(shape) : std::nullopt;
    }

    /// Of D X, for a matrix denominator D of that many solutions. Finding D takes up to twice as many, but only the
    /// probes need those. Too low a count costs time alone, so a small lift is not worth that risk.
    [[nodiscard]] std::size_t likely_numerator_digits(std::size_t vectors, std::size_t vector_bits) const {
        if (context_.tuning.kept_digits) return *context_.tuning.kept_digits;
        constexpr std::size_t least_words = 1 << 22;
        const std::size_t bits = std::min(determinant_bits_, Model(matrix().sizes(), context_).determinant_bits());
        return std::max(radix_.digits_for(bits / vectors + vector_bits) + 2 * short_length,
                        least_words / (n_ * vectors));
    }

    /// Seeks the relations as well if there are `probes` for them. Returns a denominator.
    Integer solve(Lift<Word>& lift, std::size_t probes, std::size_t vector_bits, const Integer& known) {
        DenominatorSearch<Word> search(lift, radix_, context_);
        // Twice the bound leaves room for the margin and the probes, which are far cheaper than all entries.
        const std::size_t limit = std::min(
            context_.tuning.most_guessed_digits,
            short_length + 2 * radix_.digits_for(cramer_bounds(n_, matrix().bits(), vector_bits).modulus_bits()));
        std::optional<DenominatorGuess> guess = search.run(known, std::min(short_length, limit));
        if (!guess && probes != 0) {
            RelationSearch<Word> relations(lift, probes, radix_, context_);
            lift.keep_only(likely_numerator_digits(lift.size(), vector_bits));
            const auto shed = [&] {
                if (lift.can_shed()) search.watch();
                lift.shed();
            };
            // The lattice is reduced in floating point, so the end of the search must not depend on it.
            std::size_t length = std::max(search.least_length(known), 2 * short_length);
            bool is_over = false;
            for (; !guess && !is_over && lift.length() < limit; length += length / 4) {
                is_over = relations.run_to(length, shed);
                if (!is_over) guess = search.attempt(known);
            }
            const std::size_t count = lift.size();
            std::optional<RelationsGuess> found = is_over ? relations.result() : std::nullopt;
            const std::optional<Integer> s =
                found ? keep_if_proved(lift, *std::move(found), vector_bits, known) : std::nullopt;
            if (!guess) ++context_.tally.events[s ? Event::relations_held : Event::relations_failed];
            context_.record_step([&] {
                return "relations of " + std::to_string(count) + " solutions through " + std::to_string(probes) +
                       " probes " +
                       (s       ? "hold"
                        : guess ? "are not needed"
                                : "fail") +
                       " at " + std::to_string(lift.length()) + " digits";
            });
            if (s) return *s;
        }
        // Each failure doubles the margin, and with it the least length of a guess, so the guesses end at the limit.
        if (!guess) guess = search.run(known, limit);
        for (; guess; guess = search.run(guess->denominator, limit)) {
            if (keep_if_proved(lift, {Matrix{{guess->denominator}}, guess->numerator_bits}, vector_bits, 1))
                return guess->denominator;
            ++context_.tally.events[Event::guess_rejected];
            context_.record_step([] { return "a guessed denominator failed its proof"; });
            search.become_stricter();
        }
        return solve_without_guessing(lift, vector_bits, known);
    }

    /// Reconstructs every entry at the length that Cramer's rule asks for, which cannot fail.
    Integer solve_without_guessing(Lift<Word>& lift, std::size_t vector_bits, const Integer& known) {
        ++context_.tally.events[Event::cramer_bound_reached];
        context_.record_step([] { return "solutions lifted to Cramer's bound"; });
        const FractionBounds bounds = cramer_bounds(n_, matrix().bits(), vector_bits);
        lift.advance_to(radix_.digits_for(bounds.modulus_bits()));
        lift.recall(0, lift.length());
        const Integer modulus = radix_.power(lift.length());
        Integer least = 1;
        for (std::size_t j = 0; j < lift.size(); ++j) {
            least = certain_denominator(to_integers(lift.digits(j), radix_, context_), modulus, bounds, least);
        }
        least = entries().joined(least, lcm);
        return keep_if_proved(lift, {Matrix{{lcm(known, least)}}, bounds.numerator_bits + bit_length(known)},
                              vector_bits, 1)
            .value();
    }

    /// If the guess holds, ends the lift, keeps its solutions, and returns their denominator as a multiple of `known`.
    std::optional<Integer> keep_if_proved(Lift<Word>& lift, RelationsGuess guess, std::size_t vector_bits,
                                          const Integer& known) {
        const Matrix& d = guess.basis;
        entries().require_same(d.entries());
        // With these at the top of y, n |A| |y| and each projection of y are below half of the modulus.
        const std::size_t zeros =
            radix_.digits_for(std::max(matrix().bits(), short_digit_bits - 1) + std::bit_width(n_) + 1);
        const std::size_t b_bits = max_bit_length(d.entries()) + std::bit_width(d.rows()) + vector_bits;
        const std::size_t least =
            std::max(radix_.digits_for(guess.numerator_bits + 3) + zeros, radix_.digits_for(b_bits + 1));
        lift.advance_to(least);
        // Digits that were lifted anyway make room for numerators that are longer than the probes showed.
        const std::size_t length = std::min(lift.length(), least + short_length);
        lift.recall(0, length);
        std::vector<View<const Word>> x;
        for (std::size_t j = 0; j < lift.size(); ++j) x.push_back(lift.digits(j, 0, length));
        const auto is_zero_digits = [](const Digits<Word>& top) { return significant_rows<Word>(top.view()) == 0; };
        if (!entries().all_agree(
                std::ranges::all_of(multiply_solutions<Word>(d, x, length - zeros, radix_, context_), is_zero_digits)))
            return std::nullopt;
        Matrix weights;
        Integer s = abs(d(0, 0));
        if (d.rows() > 1 || s != d(0, 0) || !divides(known, s)) {
            // Each rank finds some columns of the inverse.
            const Division columns = entries().of(d.rows(), 1);
            std::optional<RationalMatrix> inverse = inverse_columns(d, columns.lines(), context_);
            if (!inverse) return std::nullopt;
            s = lcm(known, columns.joined(inverse->denominator, lcm));
            weights =
                gather_columns(times(std::move(inverse->numerator), exact_quotient(s, inverse->denominator)), columns);
        }
        if (is_zero(s)) return std::nullopt;
        solutions_.add({lift.take_digits(), Indices(x.size(), length), std::move(guess.basis), std::move(weights), s});
        return s;
    }

    std::shared_ptr<const InverseModulo<Word>> inverse_;
    const Radix& radix_;
    std::size_t n_;
    Layout layout_;
    std::size_t determinant_bits_ = SIZE_MAX;
    Context& context_;
    std::unique_ptr<LiftingStep<Word>> step_;
    Solutions<Word> solutions_;
};

}  // namespace

template <class Word>
std::unique_ptr<Solver> make_digit_solver(std::shared_ptr<const InverseModulo<Word>> inverse, Context& context) {
    return std::make_unique<DigitSolver<Word>>(std::move(inverse), Layout::plain, context);
}

template std::unique_ptr<Solver> make_digit_solver(std::shared_ptr<const InverseModulo<Short>>, Context&);
template std::unique_ptr<Solver> make_digit_solver(std::shared_ptr<const InverseModulo<double>>, Context&);

}  // namespace smith::detail
