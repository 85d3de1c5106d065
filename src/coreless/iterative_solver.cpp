// No solution is stored: each is lifted again whenever it is read, and only what is read of its digits is kept.
//
// The first pass guesses. After t digits in base p, p^t B = A X + R, so X = -A^-1 R modulo p^t, and the columns R have
// the same relations in the cokernel as B unless p divides det A. Probes of X give those relations D, as in
// lifting/relations.hpp. The length t has to be fixed beforehand, since the lowest digit comes last.
//
// Every later pass proves. It solves A Y = B D^T in integers, which ends with a residual of exactly zero. The
// solutions are then Y D^-T.
#include <algorithm>

#include "arith/entries.hpp"
#include "arith/product.hpp"
#include "backend/parallel.hpp"
#include "base/primes.hpp"
#include "coreless/pass.hpp"
#include "lifting/matrix_denominator.hpp"
#include "lifting/simultaneous.hpp"

namespace smith::detail {
namespace {

class IterativeSolver final : public Solver {
public:
    IterativeSolver(std::shared_ptr<const SparseOperator> a, std::shared_ptr<const Iteration> iteration,
                    Context& context)
        : a_(std::move(a)), iteration_(std::move(iteration)), context_(context) {}

    [[nodiscard]] Route route() const override { return Route::digit_lifting; }
    [[nodiscard]] const Operator& matrix() const override { return *a_; }
    [[nodiscard]] std::size_t prime() const override { return 1; }
    [[nodiscard]] const Integer& determinant_residue() const override { return no_residue_; }
    [[nodiscard]] std::size_t size() const override { return group_of_.size(); }
    /// It is proved by the first reading, which throws GaveWay if the guess was wrong.
    [[nodiscard]] const Integer& denominator(std::size_t j) const override { return groups_[group_of_[j]].denominator; }
    [[nodiscard]] ModularSolutions solve_modulo(const Matrix& /*vectors*/, std::size_t /*bits*/) override {
        throw GaveWay();
    }
    [[nodiscard]] std::unique_ptr<Solver> transposed() const override {
        return make_iterative_solver(a_, iteration_, context_);
    }

    void clear() override {
        groups_.clear();
        group_of_.clear();
    }

    /// Each bit of their entries would cost as much as one more bit in every digit.
    [[nodiscard]] Matrix draw(std::size_t count, Context& context) const override {
        Matrix vectors(count, a_->rows());
        for (Integer& entry : vectors.entries()) entry = context.random().between(-1, 1);
        return vectors;
    }

    Integer append(const Matrix& vectors, Integer guess) override {
        if (max_bit_length(vectors.entries()) > longest_entry) throw GaveWay();
        for (std::size_t top = 0; top < vectors.rows(); top += sparse_batch) {
            // Random vectors fill the other lanes, which shortens the relations.
            const std::size_t count = std::min(sparse_batch, vectors.rows() - top);
            Matrix sides = draw(sparse_batch, context_);
            set_rows(sides, index_range(0, count), select_rows(vectors, index_range(top, top + count)));
            group_of_.resize(size() + count, groups_.size());
            groups_.push_back(guess_group(doubles_of(sides.transposed()), count, guess));
            guess = groups_.back().denominator;
        }
        return guess;
    }

    [[nodiscard]] Matrix numerators(const Integer& s) const override { return read(nullptr, s); }

    [[nodiscard]] Matrix project(const Matrix& rows, const Integer& s) const override {
        if (max_bit_length(rows.entries()) < short_digit_bits) return read(&rows, s);
        return multiply(numerators(s), rows.transposed(), context_);
    }

    [[nodiscard]] Matrix fractions(const Matrix& factors, std::span<const Integer> scales) const override {
        if (factors.rows() == 0) return Matrix(0, a_->rows());
        const Integer& s = denominator(factors.cols() - 1);
        Matrix sums(factors.rows(), a_->rows());
        for (std::size_t first = 0; first < factors.cols(); first += groups_[group_of_[first]].weights.rows()) {
            const Group& group = groups_[group_of_[first]];
            const Matrix part = select_columns(factors, index_range(first, first + group.weights.rows()));
            Matrix weights = times(multiply(part, group.weights, context_), exact_quotient(s, group.denominator));
            for (Integer& weight : weights.entries()) weight = symmetric_mod(weight, s);
            const Matrix terms = multiply(weights, prove(group, nullptr), context_);
            std::ranges::transform(sums.entries(), terms.entries(), sums.entries().begin(), std::plus());
        }
        parallel_for(context_, sums.entries().size(), modular_product(bit_length(s)), [&](std::size_t k) {
            Integer& x = sums.entries()[k];
            reduce(x, s);
            if (scales[k / sums.cols()] != s) x = (2 * x * scales[k / sums.cols()] + s) / (2 * s);
        });
        return sums;
    }

private:
    /// Times a digit of each relation, the sum of such entries stays exact.
    static constexpr std::size_t longest_entry = 28;

    struct Group {
        Grid<double> sides;
        Matrix relations;
        /// The first rows of the inverse of the relations, times the denominator.
        Matrix weights;
        Integer denominator;
    };

    Group guess_group(Grid<double> sides, std::size_t count, const Integer& known) {
        constexpr std::size_t most_tries = 3;
        constexpr std::size_t margin_bits = 200;
        const std::size_t bits = a_->sizes().sparse.determinant_bits;
        const BlockShape cheapest =
            cheapest_block(sparse_batch, Model(a_->sizes(), context_).digit_step(), real(bits) / Iteration::digit_bits);
        // Nothing mends what the probes miss of many equal factors, so there are as many to spare as vectors.
        const std::size_t probe_count = std::max(cheapest.probes, 2 * sparse_batch);
        std::size_t length = bits / sparse_batch + bits / probe_count + margin_bits;
        for (std::size_t tries = 0; tries < most_tries; ++tries, length += length / 2) {
            const std::optional<Matrix> relations = guess_relations(sides, probe_count, length);
            std::optional<RationalMatrix> inverse;
            if (relations) inverse = inverse_columns(relations->transposed(), index_range(0, count), context_);
            if (!inverse) {
                ++context_.tally.events[Event::relations_failed];
                continue;
            }
            Integer s = lcm(known, inverse->denominator);
            Matrix weights = times(transpose(std::move(inverse->numerator)), exact_quotient(s, inverse->denominator));
            return {std::move(sides), *relations, std::move(weights), std::move(s)};
        }
        throw GaveWay();
    }

    std::optional<Matrix> guess_relations(const Grid<double>& sides, std::size_t probe_count, std::size_t bits) {
        constexpr std::size_t top = std::size_t{1} << Iteration::digit_bits;
        const Radix radix(previous_prime(top - context_.random().below(top / 8)));
        const std::size_t length = radix.digits_for(bits);
        Matrix probes(probe_count, a_->rows());
        for (Integer& weight : probes.entries()) weight = context_.random().between(-7, 7);
        const Record record(context_, {"probing by iteration", 1}, *a_, sides.view(), probes, radix.base(), length,
                            kernel_name(context_));
        const auto add_sides = [&](std::size_t t, std::size_t first, View<double> residuals) {
            for (std::size_t i = 0; t == 0 && i < sides.rows(); ++i)
                std::copy_n(&sides(i, first), float_lanes, residuals.row(i));
        };
        Matrix values =
            run_pass(*a_, *iteration_, {radix.base(), length + 1, add_sides, &probes, false}, record, context_);
        const Phase phase(context_, "relations");
        SimultaneousReconstruction reconstruction(sparse_batch, probe_count, radix, context_);
        constexpr std::size_t piece_length = 32;
        for (std::size_t fed = 0; fed < length; fed += piece_length) {
            context_.poll(real(fed) / real(length));
            const std::size_t count = std::min(piece_length, length - fed);
            const Integer modulus = radix.power(count);
            Matrix pieces = values;
            for (std::size_t k = 0; k < values.entries().size(); ++k) {
                pieces.entries()[k] = symmetric_mod(values.entries()[k], modulus);
                values.entries()[k] = exact_quotient(values.entries()[k] - pieces.entries()[k], modulus);
            }
            if (reconstruction.feed(pieces, count)) return reconstruction.relations();
        }
        return std::nullopt;
    }

    /// The rows of Y^T, or their products with `rows`.
    [[nodiscard]] Matrix prove(const Group& group, const Matrix* rows) const {
        const Phase phase(context_, "exact solutions");
        const Radix radix((std::size_t{1} << Iteration::digit_bits) - 1);
        const std::size_t bits = max_bit_length(group.relations.entries());
        const std::size_t length = radix.digits_for(bits + 1);
        if (rows == nullptr)
            context_.require_memory(real(a_->rows() * sparse_batch) * integer_bytes(real(bits)), "the solutions");
        std::vector<std::vector<std::int32_t>> digits;
        for (const Integer& x : group.relations.entries()) radix.split_into(x, digits.emplace_back(length));
        const auto add_digit = [&](std::size_t t, std::size_t first, View<double> residuals) {
            Grid<double> plane(float_lanes, sparse_batch);
            for (std::size_t k = 0; k < float_lanes * sparse_batch; ++k)
                plane(k / sparse_batch, k % sparse_batch) = digits[first * sparse_batch + k][length - 1 - t];
            add_real_product(residuals, 1, group.sides.view(), plane.view(), Transposed::right, context_);
        };
        const Record record(context_, {"lifting by iteration", 1}, *a_, group.sides.view(), group.relations,
                            rows != nullptr ? *rows : Matrix(), kernel_name(context_));
        return run_pass(*a_, *iteration_, {radix.base(), length, add_digit, rows, true}, record, context_);
    }

    [[nodiscard]] Matrix read(const Matrix* rows, const Integer& s) const {
        Matrix result(size(), rows != nullptr ? rows->rows() : a_->rows());
        Integer* next = result.entries().data();
        for (const Group& group : groups_) {
            Matrix part =
                multiply(times(group.weights, exact_quotient(s, group.denominator)), prove(group, rows), context_);
            next = std::ranges::move(part.entries(), next).out;
        }
        return result;
    }

    std::shared_ptr<const SparseOperator> a_;
    std::shared_ptr<const Iteration> iteration_;
    Context& context_;
    Integer no_residue_;
    std::vector<Group> groups_;
    Indices group_of_;
};

}  // namespace

std::unique_ptr<Solver> make_iterative_solver(std::shared_ptr<const SparseOperator> a,
                                              std::shared_ptr<const Iteration> iteration, Context& context) {
    return std::make_unique<IterativeSolver>(std::move(a), std::move(iteration), context);
}

}  // namespace smith::detail
