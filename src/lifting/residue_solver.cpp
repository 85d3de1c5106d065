// One probe of one combination of the solutions gives a guess s of their denominator. Then s b is lifted, and a
// residual of zero proves the digits to be the integer solution. No long number but the probe is ever multiplied.
//
// If the probe missed a factor f, the residual r does not vanish, but A^-1 r is a short fraction with denominator f. It
// is solved for in the same way. Each such round doubles the margin of a guess. Once that passes Cramer's bound every
// entry is reconstructed, which cannot fail.
#include "lifting/residue_solver.hpp"

#include <algorithm>
#include <bit>
#include <functional>

#include "arith/entries.hpp"
#include "arith/product.hpp"
#include "lifting/reconstruct.hpp"
#include "lifting/residue_lift.hpp"
#include "runtime/checkpoint/divided_records.hpp"
#include "runtime/checkpoint/steps.hpp"
#include "smith/error.hpp"

namespace smith::detail {
namespace {

constexpr int probe_weight = 127;
/// Digits wait in lanes until there are this many, which pays for the tables of their conversion.
constexpr std::size_t converted_at_once = 4096;
constexpr std::size_t steps_between_saves = 16;

class ResidueSolver final : public Solver {
public:
    ResidueSolver(std::shared_ptr<const Operand> a, std::size_t prime, Integer determinant, Layout layout,
                  Context& context)
        : a_(std::move(a)),
          n_(a_->rows()),
          prime_(prime),
          determinant_(std::move(determinant)),
          layout_(layout),
          context_(context) {}

    [[nodiscard]] Route route() const override { return Route::residue_lifting; }
    [[nodiscard]] const Operator& matrix() const override { return *a_; }
    [[nodiscard]] std::size_t prime() const override { return prime_; }
    [[nodiscard]] const Integer& determinant_residue() const override { return determinant_; }
    [[nodiscard]] std::size_t size() const override { return group_of_.size(); }
    [[nodiscard]] const Integer& denominator(std::size_t j) const override { return groups_[group_of_[j]].denominator; }
    void clear() override {
        groups_.clear();
        group_of_.clear();
    }

    [[nodiscard]] std::unique_ptr<Solver> transposed() const override {
        return std::make_unique<ResidueSolver>(a_, prime_, determinant_, flipped(layout_), context_);
    }

    Integer append(const Matrix& vectors, Integer guess) override {
        entries().require_same(vectors.entries());
        for (std::size_t top = 0; top < vectors.rows(); top += vectors_at_once()) {
            const std::size_t count = std::min(vectors_at_once(), vectors.rows() - top);
            Group group = solve(to_matrix(view(vectors).row_range(top, top + count)), guess);
            guess = group.denominator;
            group_of_.insert(group_of_.end(), count, groups_.size());
            groups_.push_back(std::move(group));
        }
        return guess;
    }

    [[nodiscard]] ModularSolutions solve_modulo(const Matrix& vectors, std::size_t bits) override {
        ResidueLift lift(matrices(), vectors, 1, context_);
        const std::size_t length = radix().digits_for(bits);
        return {gather_columns(radix().join(take_digits(lift, vectors, 1, length, length), context_), entries()),
                power(radix().base(), length)};
    }

    [[nodiscard]] Matrix numerators(const Integer& s) const override {
        return gather_columns(own_numerators(s), entries());
    }

    [[nodiscard]] Matrix project(const Matrix& rows, const Integer& s) const override {
        const Matrix columns = transpose(select_columns(rows, entries().lines()));
        Matrix sums = scaled_rows(rows.rows(), s, [&](const Group& group) {
            std::vector<Matrix> digits(group.digits.size());
            const double nanoseconds = real(group.digits.front().entries().size() * bit_length(radix().base())) / 8;
            parallel_for(context_, digits.size(), nanoseconds,
                         [&](std::size_t t) { digits[t] = multiply(group.digits[t], columns, context_); });
            return radix().join(digits, context_);
        });
        entries().join(sums.entries(), std::plus());
        return sums;
    }

    [[nodiscard]] Matrix fractions(const Matrix& factors, std::span<const Integer> scales) const override {
        Integer s = 1;
        for (const Group& group : groups_) s = lcm(s, group.denominator);
        return gather_columns(fractions_of({own_numerators(s), s}, factors, scales, context_), entries());
    }

private:
    /// Some solutions, as the digits of their numerators at the held entries.
    struct Group {
        std::vector<Matrix> digits;
        Integer denominator = 1;
    };

    [[nodiscard]] const Division& entries() const { return a_->division(); }
    [[nodiscard]] Model model() const { return {a_->sizes(), context_}; }
    [[nodiscard]] LongRadix& radix() const { return matrices_->radix(); }

    ResidueMatrices& matrices() {
        if (!matrices_) {
            const std::size_t forced = context_.tuning.residue_planes;
            const std::size_t planes = forced != 0 ? forced : model().residue_planes();
            context_.require_memory(model().lifting(route(), 1, 1, 1).bytes / real(entries().holders()),
                                    "lifting by residues");
            matrices_ = std::make_unique<ResidueMatrices>(
                (layout_ == Layout::plain ? a_->entries() : a_->entries().transposed(context_)).widened(context_),
                planes, context_);
        }
        return *matrices_;
    }

    /// The lanes of a step should stay in the cache.
    [[nodiscard]] std::size_t vectors_at_once() const {
        constexpr std::size_t most_bits = std::size_t{1} << 23;
        return std::clamp<std::size_t>(most_bits / (n_ * a_->bits()), 1, most_vectors);
    }

    template <class Convert>
    [[nodiscard]] Matrix scaled_rows(std::size_t cols, const Integer& s, const Convert& convert) const {
        Matrix result(size(), cols);
        Integer* next = result.entries().data();
        for (const Group& group : groups_) {
            Matrix rows = times(convert(group), exact_quotient(s, group.denominator));
            next = std::ranges::move(rows.entries(), next).out;
        }
        return result;
    }

    [[nodiscard]] Matrix own_numerators(const Integer& s) const {
        return scaled_rows(entries().held(), s,
                           [&](const Group& group) { return radix().join(group.digits, context_); });
    }

    /// Converts the lanes to matrices of that shape.
    void append_digits(std::vector<Matrix>& digits, View<double> lanes, std::size_t rows, std::size_t cols) const {
        std::vector<Integer> values = matrices_->digit_values(lanes, context_);
        for (std::size_t first = 0; first < values.size(); first += rows * cols) {
            std::ranges::move(std::span(values).subspan(first, rows * cols),
                              digits.emplace_back(rows, cols).entries().begin());
        }
    }

    /// The place in a checkpoint of a lift of s times the vectors.
    template <class... Rest>
    Record record_of(std::string_view name, const Matrix& vectors, const Integer& s, const Rest&... rest) const {
        return Record(context_, {name, 1}, *a_, layout_, radix().base(), matrices_->planes(), vectors, s, rest...);
    }

    /// Takes `most` digits of a new lift of s times the vectors, or from `least` on as few as make it exact.
    std::vector<Matrix> take_digits(ResidueLift& lift, const Matrix& vectors, const Integer& s, std::size_t least,
                                    std::size_t most) {
        const std::size_t held = entries().held();
        const std::size_t count = vectors.rows() * held;
        context_.require_memory(real(most * count) * integer_bytes(real(bit_length(radix().base()))),
                                "lifting by residues");
        std::vector<Matrix> digits;
        // Digits wait for their conversion, which is faster for many.
        Grid<double> waiting(std::min(most, ceil_div(converted_at_once, count + 1)) * count, matrices_->digit_lanes());
        std::size_t filled = 0;
        const auto convert = [&] {
            if (filled != 0)
                append_digits(digits, waiting.view().row_range(0, std::exchange(filled, 0)), vectors.rows(), held);
            digits.resize(lift.length(), Matrix(vectors.rows(), held));
        };
        const auto state = [&](Archive& archive) {
            archive(lift);
            convert();
            for (Matrix& digit : digits) archive_columns(archive, view(digit), entries());
        };
        Steps steps(context_, record_of("lifting by residues", vectors, s, least, most), state, steps_between_saves);
        steps.run([&] { return lift.length() >= most || (lift.length() >= least && lift.is_exact()); },
                  [&] {
                      lift.step();
                      for (std::size_t i = 0; i < count; ++i)
                          std::copy_n(lift.own_digits().row(i), waiting.cols(), waiting.row(filled++));
                      if (filled == waiting.rows()) convert();
                  });
        convert();
        steps.finish();
        return digits;
    }

    Group solve(Matrix vectors, Integer known) {
        matrices();
        Group group;
        for (std::size_t round = 0;; ++round) {
            const bool may_guess = context_.tuning.most_guessed_digits != 0;
            std::optional<DenominatorGuess> guess = may_guess ? guess_denominator(vectors, known, round) : std::nullopt;
            const bool is_certain = !guess;
            if (is_certain) guess = reconstruct_all(vectors, known);
            const Integer& s = guess->denominator;
            entries().require_same({&s, 1});
            for (Matrix& digit : group.digits) digit = times(std::move(digit), s);
            group.denominator *= s;
            ResidueLift lift(matrices(), vectors, s, context_);
            const std::size_t length =
                std::max(lift.least_length(), radix().digits_for(guess->numerator_bits + 2)) + 1 + matrices_->planes();
            std::ranges::move(take_digits(lift, vectors, s, lift.least_length(), length),
                              std::back_inserter(group.digits));
            if (lift.is_exact()) return group;
            if (is_certain) throw Error("internal error: a solution passes Cramer's bound");
            ++context_.tally.events[Event::guess_rejected];
            vectors = lift.residual();
            known = 1;
        }
    }

    [[nodiscard]] Matrix random_weights(std::size_t rows, std::size_t cols) {
        Matrix weights(rows, cols);
        for (Integer& weight : weights.entries()) weight = context_.random().between(-probe_weight, probe_weight);
        return weights;
    }

    /// A multiple of `known`. Empty if none shows up to Cramer's bound.
    std::optional<DenominatorGuess> guess_denominator(const Matrix& vectors, const Integer& known, std::size_t round) {
        // Later rounds have short solutions, so they can afford enough vectors and probes to miss nothing.
        const std::size_t count = round == 0 ? 1 : context_.tuning.probes;
        const Matrix mixed =
            vectors.rows() <= count ? vectors : multiply(random_weights(count, vectors.rows()), vectors, context_);
        const std::size_t numbers = mixed.entries().size();
        const FractionBounds bounds =
            cramer_bounds(n_, a_->bits(), max_bit_length(mixed.entries()) + std::bit_width(numbers * probe_weight));
        const std::size_t margin = 2 * first_margin << round;
        if (round > 1 && margin > bounds.modulus_bits()) return std::nullopt;

        const Matrix drawn = random_weights(count, numbers);
        Grid<double> weights(count, numbers);
        for (std::size_t w = 0; w < count; ++w)
            std::ranges::transform(drawn.row(w), weights.row(w), [](const Integer& x) { return real(*raw(x)); });
        ResidueLift lift(matrices(), mixed, known, context_);
        const std::size_t start = radix().digits_for(bit_length(known) + margin);
        const std::size_t limit = radix().digits_for(
            2 * (std::max(bounds.numerator_bits + bit_length(known), bounds.denominator_bits) + margin));
        std::vector<Matrix> digits;
        Grid<double> probes;
        std::size_t filled = 0;
        std::size_t converted = 0;
        const auto convert = [&] {
            if (filled != converted)
                append_digits(digits, probes.view().row_range(std::exchange(converted, filled), filled), 1, count);
        };
        const auto state = [&](Archive& archive) {
            convert();
            archive(lift, digits);
        };
        Steps steps(context_, record_of("probing by residues", mixed, known, drawn, margin), state,
                    steps_between_saves);
        for (const std::size_t length : model().residue_attempts(start, limit, bit_length(radix().base()))) {
            if (length < lift.length()) continue;  // that attempt has failed before the run was resumed
            probes = Grid<double>((length - lift.length()) * count, matrices_->digit_lanes());
            filled = converted = 0;
            steps.run([&] { return lift.length() == length; },
                      [&] {
                          add_real_product(probes.view().row_range(filled, filled + count), 1, weights.view(),
                                           lift.step().col_range(0, probes.cols()), Transposed::neither, context_);
                          filled += count;
                      });
            convert();
            std::optional<DenominatorGuess> guess = likely_common_denominator(
                radix().join(digits, context_).entries(), power(radix().base(), length), {1}, context_, margin);
            if (guess) steps.finish();
            if (guess) return DenominatorGuess{guess->denominator * known, guess->numerator_bits};
        }
        return std::nullopt;
    }

    DenominatorGuess reconstruct_all(const Matrix& vectors, const Integer& known) {
        ++context_.tally.events[Event::cramer_bound_reached];
        const FractionBounds bounds = cramer_bounds(n_, a_->bits(), max_bit_length(vectors.entries()));
        const ModularSolutions x = solve_modulo(vectors, bounds.modulus_bits());
        return {lcm(known, certain_denominator(x.residues.entries(), x.modulus, bounds, 1)),
                bounds.numerator_bits + bit_length(known)};
    }

    std::shared_ptr<const Operand> a_;
    std::size_t n_;
    std::size_t prime_;
    Integer determinant_;
    Layout layout_;
    Context& context_;
    std::unique_ptr<ResidueMatrices> matrices_;
    std::vector<Group> groups_;
    Indices group_of_;
};

}  // namespace

std::unique_ptr<Solver> make_residue_solver(std::shared_ptr<const Operand> a, std::size_t prime, Integer determinant,
                                            Context& context) {
    return std::make_unique<ResidueSolver>(std::move(a), prime, std::move(determinant), Layout::plain, context);
}

}  // namespace smith::detail
