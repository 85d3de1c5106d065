// Let A = [P B; C D] with P short and nonsingular, and X = P^-1 B. Then A x = b has y = P^-1 b1, x2 = (D - C X)^-1 (b2
// - C y) and x1 = y - X x2. Only right sides are long in the lifting, and the Schur complement is small.
#include "lifting/bordered_solver.hpp"

#include <algorithm>
#include <functional>

#include "arith/entries.hpp"
#include "arith/product.hpp"
#include "direct/bareiss.hpp"

namespace smith::detail {
namespace {

Matrix difference(Matrix a, const Matrix& b) {
    std::ranges::transform(a.entries(), b.entries(), a.entries().begin(), std::minus());
    return a;
}

class BorderedSolver final : public Solver {
public:
    /// `inner` is for the block, which with the transposed layout is one of the transpose.
    BorderedSolver(std::shared_ptr<Solver> whole, std::unique_ptr<Solver> inner, RankBlock block, Layout layout,
                   Context& context)
        : whole_(std::move(whole)),
          inner_(std::move(inner)),
          block_(std::move(block)),
          below_(other_indices(block_.rows, matrix().rows())),
          right_(other_indices(block_.cols, matrix().rows())),
          layout_(layout),
          context_(context) {}

    /// Its costs are those of long numbers, and its solutions no digits.
    [[nodiscard]] Route route() const override { return Route::residue_lifting; }
    [[nodiscard]] const Operator& matrix() const override { return whole_->matrix(); }
    [[nodiscard]] std::size_t prime() const override { return whole_->prime(); }
    [[nodiscard]] const Integer& determinant_residue() const override { return whole_->determinant_residue(); }
    [[nodiscard]] std::size_t size() const override { return solutions_.size(); }
    [[nodiscard]] const Integer& denominator(std::size_t j) const override { return solutions_[j].denominator; }
    void clear() override { solutions_.clear(); }

    [[nodiscard]] std::unique_ptr<Solver> transposed() const override {
        return std::make_unique<BorderedSolver>(whole_, inner_->transposed(), block_.transposed(), flipped(layout_),
                                                context_);
    }

    Integer append(const Matrix& vectors, Integer guess) override {
        RationalMatrix x = solve(vectors);
        guess = lcm(guess, x.denominator);
        x.numerator = times(std::move(x.numerator), exact_quotient(guess, x.denominator));
        for (std::size_t j = 0; j < vectors.rows(); ++j) solutions_.push_back({select_rows(x.numerator, {j}), guess});
        return guess;
    }

    [[nodiscard]] ModularSolutions solve_modulo(const Matrix& vectors, std::size_t bits) override {
        const Integer modulus = power(prime(), bits / (bit_length(prime()) - 1) + 1);
        RationalMatrix x = solve(vectors);
        const Integer inverse = inverse_mod(x.denominator, modulus);
        for (Integer& entry : x.numerator.entries()) entry = symmetric_mod(mod(entry, modulus) * inverse, modulus);
        return {std::move(x.numerator), modulus};
    }

    [[nodiscard]] Matrix numerators(const Integer& s) const override {
        Matrix rows(size(), matrix().rows());
        for (std::size_t j = 0; j < size(); ++j) {
            context_.poll();
            set_rows(rows, {j}, times(solutions_[j].numerator, exact_quotient(s, denominator(j))));
        }
        return rows;
    }

    [[nodiscard]] Matrix project(const Matrix& rows, const Integer& s) const override {
        return multiply(numerators(s), rows.transposed(), context_);
    }

    [[nodiscard]] Matrix fractions(const Matrix& factors, std::span<const Integer> scales) const override {
        Integer s = 1;
        for (const RationalMatrix& x : solutions_) s = lcm(s, x.denominator);
        return fractions_of({numerators(s), s}, factors, scales, context_);
    }

private:
    /// Vectors are rows, so all of these are transposed.
    struct Complement {
        Matrix c;
        RationalMatrix x;
        /// D - C X times the denominator of X, and not transposed.
        Matrix schur;
    };

    /// The transpose of the block at these lines.
    [[nodiscard]] Matrix part(const Indices& rows, const Indices& cols) const {
        const Divided& a = operand().entries();
        return layout_ == Layout::plain ? a.block(rows, cols, context_, Layout::transposed)
                                        : a.block(cols, rows, context_);
    }

    RationalMatrix inner_solutions(const Matrix& vectors) {
        const Integer s = inner_->append(vectors, complement_ ? complement_->x.denominator : 1);
        RationalMatrix x{inner_->numerators(s), s};
        inner_->clear();
        return x;
    }

    /// b2 - C y, times the denominator of y.
    [[nodiscard]] Matrix rest_of(Matrix lower, const RationalMatrix& y, const Matrix& c) const {
        return difference(times(std::move(lower), y.denominator), multiply(y.numerator, c, context_));
    }

    RationalMatrix solve(const Matrix& vectors) {
        if (!complement_) {
            Complement found{part(below_, block_.cols), inner_solutions(part(block_.rows, right_)), {}};
            found.schur = transpose(rest_of(part(below_, right_), found.x, found.c));
            complement_ = std::move(found);
        }
        const auto& [c, x, schur] = *complement_;
        RationalMatrix y = inner_solutions(select_columns(vectors, block_.rows));
        // The determinant of A is not zero, so nor is that of the complement.
        RationalMatrix z =
            fraction_free_solve(schur, transpose(rest_of(select_columns(vectors, below_), y, c)), context_).value();
        z.numerator = transpose(std::move(z.numerator));
        Matrix all(vectors.rows(), vectors.cols());
        set_columns(
            all, block_.cols,
            difference(times(std::move(y.numerator), z.denominator), multiply(z.numerator, x.numerator, context_)));
        set_columns(all, right_, times(std::move(z.numerator), x.denominator));
        return in_lowest_terms(std::move(all), y.denominator * z.denominator, context_);
    }

    std::shared_ptr<Solver> whole_;
    std::unique_ptr<Solver> inner_;
    RankBlock block_;
    Indices below_, right_;
    Layout layout_;
    Context& context_;
    std::optional<Complement> complement_;
    /// Each is one row.
    std::vector<RationalMatrix> solutions_;
};

}  // namespace

std::shared_ptr<Solver> with_long_border(std::shared_ptr<Solver> whole, const LongCover& cover, Context& context) {
    const Divided& a = whole->operand().entries();
    const Indices rows = other_indices(cover.rows, a.rows());
    const Indices cols = other_indices(cover.cols, a.cols());
    RankBlock block = eliminate_modulo(Operand(a.part(rows, cols, context), context), whole->prime(), context).block();
    if (block.rank() == 0) return whole;
    for (std::size_t& i : block.rows) i = rows[i];
    for (std::size_t& j : block.cols) j = cols[j];
    std::unique_ptr<Solver> inner =
        try_solver(std::make_shared<Operand>(a.part(block.rows, block.cols, context), context), Route::digit_lifting,
                   whole->prime(), context)
            .solver;
    context.record_step(
        [&] { return "lifting leaves out " + std::to_string(a.rows() - block.rank()) + " long lines"; });
    return std::make_shared<BorderedSolver>(std::move(whole), std::move(inner), std::move(block), Layout::plain,
                                            context);
}

}  // namespace smith::detail
