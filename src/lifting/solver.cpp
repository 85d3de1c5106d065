// The early stop and its proof. Lifting gives x = A^-1 b mod p^k, and reconstruction a guess s. Let y = s x mod p^k.
// Then A y - s b = 0 mod p^k, so A y = s b as soon as n |A| |y| + s |b| < p^k: the top digits of y must be zero.
#include "lifting/solver.hpp"

#include <algorithm>
#include <bit>

#include "core/parallel.hpp"
#include "lifting/denominator.hpp"
#include "modular/primes.hpp"

namespace smith::detail {
namespace {

template <class Word>
class DixonSolver final : public Solver {
public:
    /// What a solver shares with that of the transpose.
    struct Inverse {
        std::shared_ptr<const Operand> operand;
        Radix radix;
        /// The inverse is the leading block.
        Grid<Word> residues;
        Integer determinant;
    };

    DixonSolver(std::shared_ptr<const Inverse> inverse, Layout layout, Context& context)
        : inverse_(std::move(inverse)),
          radix_(inverse_->radix),
          n_(inverse_->operand->rows()),
          layout_(layout),
          context_(context) {}

    [[nodiscard]] const Operand& operand() const override { return *inverse_->operand; }
    [[nodiscard]] std::size_t prime() const override { return radix_.base(); }
    [[nodiscard]] const Integer& determinant_residue() const override { return inverse_->determinant; }
    [[nodiscard]] std::size_t size() const override { return solutions_.size(); }
    [[nodiscard]] const Integer& denominator(std::size_t j) const override { return solutions_[j].denominator; }
    void clear() override { solutions_.clear(); }

    [[nodiscard]] std::unique_ptr<Solver> transposed() const override {
        return std::make_unique<DixonSolver>(inverse_, layout_ == Layout::plain ? Layout::transposed : Layout::plain,
                                             context_);
    }

    Integer append(const Matrix& vectors, Integer guess) override {
        constexpr std::size_t group = 192;  // enough for products at full speed; more would only hold memory
        if (!matrices_)
            matrices_.emplace(operand(), inverse_->residues.view().block(0, 0, n_, n_), layout_, radix_, context_);
        const std::size_t bits = max_bit_length(vectors.entries());
        for (std::size_t top = 0; top < vectors.rows(); top += group) {
            guess = append_group(view(vectors).row_range(top, std::min(top + group, vectors.rows())), bits, guess);
        }
        return guess;
    }

    [[nodiscard]] Matrix numerators(const Integer& s) const override {
        return scaled_rows(n_, s, [&](View<const Word> digits) { return to_integers(digits, radix_, context_); });
    }

    [[nodiscard]] Matrix project(const Matrix& rows, const Integer& s) const override {
        Grid<Word> words(rows.rows(), n_);
        for (std::size_t i = 0; i < rows.rows(); ++i) {
            for (std::size_t j = 0; j < n_; ++j) words(i, j) = static_cast<Word>(*raw(rows(i, j)));
        }
        const Packed<Word> packed(words.view(), Layout::transposed, context_);
        const std::size_t growth = radix_.digits_for(std::bit_width(n_ * projection_limit));
        return scaled_rows(rows.rows(), s, [&](View<const Word> digits) {
            Grid<double> sums(digits.rows() + growth, rows.rows());
            packed.add_product(sums.view().row_range(0, digits.rows()), 1, digits,
                               projection_limit * radix_.largest_digit(), context_);
            return to_integers<Word>(carry<Word>(sums.view(), radix_, context_).view(), radix_, context_);
        });
    }

    [[nodiscard]] Matrix fractions(const Matrix& factors, std::span<const Integer> scales) const override {
        // Each factor / denominator is cut off at `high` digits after the point. That moves the sum by less than
        // 2^-8 of digit `low`, so the window is the sum's fractional part, within one unit of its last digit.
        std::vector<View<const Word>> vectors;
        std::size_t longest = 0;
        for (std::size_t j = 0; j < factors.cols(); ++j) {
            vectors.push_back(solutions_[j].digits());
            longest = std::max(longest, solutions_[j].length);
        }
        const std::size_t low = longest + radix_.digits_for(std::bit_width(factors.cols()) + 8);
        std::vector<Window> windows;
        for (std::size_t i = 0; i < factors.rows(); ++i) {
            Window window{std::vector<Integer>(factors.cols()), low,
                          low + radix_.digits_for(bit_length(scales[i]) + 4)};
            const Integer one = radix_.power(window.high);
            for (std::size_t j = 0; j < factors.cols(); ++j)
                window.factors[j] = mod(factors(i, j), denominator(j)) * one / denominator(j);
            windows.push_back(std::move(window));
        }
        Matrix result(factors.rows(), n_);
        if (windows.empty()) return result;
        const std::vector<Digits<Word>> fractions = multiply_windows<Word>(vectors, windows, radix_, context_);
        for (std::size_t i = 0; i < factors.rows(); ++i) {
            const std::size_t point = fractions[i].rows();
            const Digits<Word> scaled = multiply_one(fractions[i].view(), {{scales[i]}, point, 2 * point});
            std::vector<Integer> row = to_integers(scaled.view(), radix_, context_);
            std::move(row.begin(), row.end(), result.row(i).begin());
        }
        return result;
    }

private:
    struct Solution {
        Digits<Word> numerator;
        std::size_t length = 0;
        Integer denominator;
        [[nodiscard]] View<const Word> digits() const { return numerator.view().row_range(0, length); }
    };

    [[nodiscard]] Digits<Word> multiply_one(View<const Word> vector, const Window& window) const {
        return std::move(multiply_windows<Word>({&vector, 1}, {&window, 1}, radix_, context_).front());
    }

    Integer append_group(View<const Integer> vectors, std::size_t vector_bits, const Integer& known) {
        Lift<Word> lift(*matrices_, vectors, radix_, context_);
        const std::size_t zeros = radix_.digits_for(operand().bits() + std::bit_width(n_));
        std::size_t proved = 0;
        Integer common = known;
        for (std::size_t slack = 0;; ++slack) {
            const auto [s, numerator_bits] = DenominatorSearch<Word>(lift, n_, radix_, context_).run(common);
            const std::size_t length = slack + std::max(radix_.digits_for(numerator_bits + 2) + zeros,
                                                        radix_.digits_for(bit_length(s) + vector_bits + 1));
            lift.advance_to(length);
            for (; proved < lift.size(); ++proved) {
                Digits<Word> y = multiply_one(lift.digits(proved).row_range(0, length), {{s}, 0, length});
                const std::size_t significant = significant_rows<Word>(y.view());
                if (significant + zeros > length) break;
                solutions_.push_back({std::move(y), significant, s});
            }
            common = s;
            if (proved == lift.size()) return common;
            context_.record_step([] { return "a guessed denominator failed its proof"; });
        }
    }

    /// Row j is convert(digits of numerator j), brought to the denominator s.
    template <class Convert>
    [[nodiscard]] Matrix scaled_rows(std::size_t cols, const Integer& s, const Convert& convert) const {
        Matrix result(size(), cols);
        parallel_for(context_, size(), size() < 8 ? 0 : 40 * static_cast<double>(n_ * solutions_.back().length),
                     [&](std::size_t j) {
                         std::vector<Integer> row = convert(solutions_[j].digits());
                         const Integer scale = exact_quotient(s, denominator(j));
                         for (std::size_t i = 0; i < cols; ++i)
                             result(j, i) = std::move(scale == 1 ? row[i] : row[i] *= scale);
                     });
        return result;
    }

    std::shared_ptr<const Inverse> inverse_;
    const Radix& radix_;
    std::size_t n_;
    Layout layout_;
    Context& context_;
    std::optional<LiftingMatrices<Word>> matrices_;
    std::vector<Solution> solutions_;
};

template <class Word>
SolverAttempt try_solver_in(std::shared_ptr<const Operand> a, std::size_t prime, Context& context) {
    const Ring<Word> ring(prime, context);
    Grid<Word> residues = a->residues(ring);
    SolverAttempt attempt{nullptr, invert(residues, ring)};
    const Pivots& pivots = attempt.pivots;
    const std::size_t rank = pivots.count;
    if (rank == 0) return attempt;
    const bool is_whole = rank == a->rows();
    if (!is_whole) {
        a = std::make_shared<Operand>(
            submatrix(a->matrix(), std::span(pivots.rows).first(rank), std::span(pivots.cols).first(rank)), context);
    }
    using Inverse = typename DixonSolver<Word>::Inverse;
    auto inverse = std::make_shared<Inverse>(Inverse{std::move(a), Radix(prime), std::move(residues),
                                                     is_whole ? pivots.determinant : pivots.block_determinant});
    attempt.solver = std::make_unique<DixonSolver<Word>>(std::move(inverse), Layout::plain, context);
    return attempt;
}

}  // namespace

Matrix random_vectors(std::size_t count, std::size_t n, Context& context) {
    Matrix vectors(count, n);
    for (Integer& entry : vectors.entries()) entry = context.random().between(-projection_limit, projection_limit);
    return vectors;
}

std::size_t lifting_prime(const Operand& a, std::size_t failures, Context& context) {
    // A determinant can have every short prime as a factor, so after two the search moves to doubles.
    const std::size_t short_bound = context.tuning.lifting_prime_bound;
    if (failures < 2 && kernels(context).has_fast_shorts) {
        return previous_prime(failures == 0 ? short_bound : previous_prime(short_bound));
    }
    const std::size_t planes = a.fits_shorts() ? 1 : a.bits() / 14 + 2;
    const std::size_t bound =
        std::max<std::size_t>(exact_modulus_bound(std::min(a.rows(), a.cols()) * planes), 1 << 14);
    return previous_prime(failures == 0 ? bound : bound - context.random().below(bound / 2));
}

SolverAttempt try_solver(std::shared_ptr<const Operand> a, std::size_t prime, Context& context) {
    const Phase phase(context, "inverse mod p");
    if (prime <= short_modulus_limit && kernels(context).has_fast_shorts)
        return try_solver_in<Short>(std::move(a), prime, context);
    return try_solver_in<double>(std::move(a), prime, context);
}

}  // namespace smith::detail
