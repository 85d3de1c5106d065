// In the order of the pivots the block is L diag(D, S) U modulo p, with D diagonal and S dense. The transpose has the
// same form. The prime is short, so a row of L or U times digits is exact in doubles, however long it is.
#include "coreless/modular_core.hpp"

#include <algorithm>

#include "backend/elimination.hpp"
#include "base/primes.hpp"
#include "coreless/modular_evidence.hpp"
#include "coreless/sparse_bound.hpp"
#include "lifting/digit_solver.hpp"
#include "lifting/packed_lines.hpp"

namespace smith::detail {
namespace {

template <class Word>
struct Factors {
    /// -L and -U without their diagonals.
    Compressed lower, upper;
    /// Of D, negated.
    std::vector<double> inverses;
    /// The rows of S, and its inverse for the plain layout.
    Division dense_rows;
    Packed<Word> inverse;

    [[nodiscard]] double inverse_bytes() const {
        return sizeof(Word) * real(dense_rows.count()) * real(dense_rows.count()) / real(dense_rows.holders());
    }
};

/// The kernels take a few vectors at a time, entry by entry. Such groups go to the threads.
template <class Word>
class SparseStep final : public LiftingStep<Word> {
public:
    SparseStep(const SparseOperator& a, const Factors<Word>& factors, Layout layout, const Radix& radix,
               Context& context)
        : n_(a.rows()),
          sparse_(factors.inverses.size()),
          inverses_(factors.inverses),
          modulus_(radix.modulus()),
          context_(context),
          cost_(Model(a.sizes(), context).digit_step()),
          held_(context.reserve(layout == Layout::plain ? 0 : factors.inverse_bytes(), "lifting")),
          matrices_{&a.entries(), &factors.lower, &factors.upper},
          dense_rows_(factors.dense_rows),
          inverse_(layout == Layout::plain ? factors.inverse : flipped_inverse_) {
        if (layout == Layout::plain) return;
        flipped_inverse_ = flip_lines(factors.inverse, dense_rows_, context);
        transposes_ = {a.entries().transposed(context), factors.upper.transposed(context),
                       factors.lower.transposed(context)};
        for (std::size_t k = 0; k < matrices_.size(); ++k) matrices_[k] = &transposes_[k];
    }

    [[nodiscard]] StepCost cost() const override { return cost_; }
    [[nodiscard]] std::size_t planes() const override { return 1; }
    [[nodiscard]] std::size_t plane_stride() const override { return n_; }

    void solve(DividedVectors<Word>& residues, View<Word> digits, RangeFunction then) const override {
        const View<Word> own = residues.own();
        for_each_group(own.rows(), [&](std::size_t first, std::size_t count, double* x, double*) {
            read(own.row_range(first, first + count), 0, n_, x);
            sparse_kernels(context_).substitute(matrices_[1]->range(0, n_), false, x, modulus_);
            write(x, sparse_, n_, own.row_range(first, first + count));
        });
        solve_dense_part(own.col_range(sparse_, n_), digits.col_range(sparse_, n_));
        for_each_group(own.rows(), [&](std::size_t first, std::size_t count, double* x, double*) {
            read(digits.row_range(first, first + count), sparse_, n_, x);
            for (std::size_t k = 0; k < sparse_ * block_lanes; ++k) x[k] *= inverses_[k / block_lanes];
            sparse_kernels(context_).substitute(matrices_[2]->range(0, sparse_), true, x, modulus_);
            write(x, 0, sparse_, digits.row_range(first, first + count));
        });
        parallel_ranges(context_, n_, rate::word_pass * real(own.rows()), then);
    }

    /// The lanes still hold the digits.
    void add_product(DividedVectors<Word>& digits, View<double> sums, RangeFunction then) const override {
        for_each_group(digits.own().rows(), [&](std::size_t first, std::size_t count, double* x, double* products) {
            read(sums.row_range(first, first + count), 0, n_, products);
            sparse_kernels(context_).add_product(matrices_[0]->range(0, n_), 1, x, products);
            write(products, 0, n_, sums.row_range(first, first + count));
        });
        parallel_ranges(context_, n_, 4 * rate::word_pass * real(sums.rows()), then);
    }

private:
    template <class Body>
    void for_each_group(std::size_t vectors, const Body& body) const {
        const std::size_t groups = ceil_div(vectors, block_lanes);
        if (lanes_.rows() < 2 * groups) lanes_ = Grid<double>(2 * groups, n_ * block_lanes);
        parallel_for(context_, groups, rate::scalar_update * real(8 * n_ + matrices_[1]->terms()), [&](std::size_t g) {
            body(g * block_lanes, std::min(block_lanes, vectors - g * block_lanes), lanes_.row(2 * g),
                 lanes_.row(2 * g + 1));
        });
    }

    template <class T>
    static void read(View<T> vectors, std::size_t begin, std::size_t end, double* lanes) {
        for (std::size_t i = begin; i < end; ++i) {
            for (std::size_t j = 0; j < block_lanes; ++j)
                lanes[i * block_lanes + j] = j < vectors.rows() ? vectors(j, i) : 0;
        }
    }

    template <class T>
    static void write(const double* lanes, std::size_t begin, std::size_t end, View<T> vectors) {
        for (std::size_t i = begin; i < end; ++i) {
            for (std::size_t j = 0; j < vectors.rows(); ++j) vectors(j, i) = static_cast<T>(lanes[i * block_lanes + j]);
        }
    }

    void solve_dense_part(View<const Word> residues, View<Word> digits) const {
        const std::size_t width = strip_width(context_);
        const std::size_t held = dense_rows_.held();
        Grid<Word> room = dense_rows_.is_divided() ? Grid<Word>(digits.rows(), held) : Grid<Word>();
        const View<Word> own = dense_rows_.is_divided() ? room.view() : digits;
        parallel_ranges(context_, ceil_div(held, width),
                        rate::short_product * real(width * dense_rows_.count() * (digits.rows() + 4)),
                        [&](std::size_t begin, std::size_t end) {
                            const View<Word> part = own.col_range(begin * width, std::min(end * width, held));
                            for (std::size_t j = 0; j < part.rows(); ++j) std::fill_n(part.row(j), part.cols(), 0);
                            inverse_.subtract_product_mod(part, residues, modulus_, context_, begin * width);
                        });
        if (dense_rows_.is_divided()) dense_rows_.gather_columns<Word>(own, digits);
    }

    std::size_t n_, sparse_;
    const std::vector<double>& inverses_;
    Modulus modulus_;
    Context& context_;
    StepCost cost_;
    Reservation held_;
    /// A, L and U.
    std::array<const Compressed*, 3> matrices_;
    std::array<Compressed, 3> transposes_;
    Division dense_rows_;
    Packed<Word> flipped_inverse_;
    const Packed<Word>& inverse_;
    mutable Grid<double> lanes_;
};

template <class Word>
class SparseInverse final : public InverseModulo<Word> {
public:
    SparseInverse(std::shared_ptr<const SparseOperator> a, std::size_t prime, Integer determinant,
                  Factors<Word> factors, Context& context)
        : InverseModulo<Word>(prime, std::move(determinant)),
          a_(std::move(a)),
          factors_(std::move(factors)),
          held_(context.hold(factors_.lower.bytes() + factors_.upper.bytes() + factors_.inverse_bytes())) {}

    [[nodiscard]] const Operator& matrix() const override { return *a_; }

    [[nodiscard]] std::unique_ptr<LiftingStep<Word>> prepare(Layout layout, Context& context) const override {
        return std::make_unique<SparseStep<Word>>(*a_, factors_, layout, this->radix(), context);
    }

private:
    std::shared_ptr<const SparseOperator> a_;
    Factors<Word> factors_;
    Reservation held_;
};

/// All but the inverse, in the order of the block.
template <class Word>
Factors<Word> sparse_factors(Rounds rounds, const RankBlock& block, const Zmod<Word>& ring) {
    Indices places(rounds.pivot_cols.size() + rounds.rest_cols.size(), no_index);
    for (std::size_t k = 0; k < block.rank(); ++k) places[block.cols[k]] = k;
    Factors<Word> factors{{block.rank()}, {block.rank()}, {}, Division(), {}};
    Pace pace(ring.context());
    for (const std::size_t i : block.rows) {
        pace.count(rounds.lower[i].size() + rounds.rows[i].size());
        for (const Rounds::Entry& entry : std::exchange(rounds.lower[i], {})) factors.lower.add(entry.col, entry.value);
        for (const Rounds::Entry& entry : std::exchange(rounds.rows[i], {})) {
            if (places[entry.col] != no_index) factors.upper.add(places[entry.col], entry.value);
        }
        factors.lower.end_row();
        factors.upper.end_row();
    }
    for (const double pivot : rounds.pivots) factors.inverses.push_back(-ring.inverse(static_cast<Word>(pivot)));
    return factors;
}

template <class Word>
ModularCore factor_in(const Compressed& a, Rounds rounds, double rival_nanoseconds, Context& context) {
    const Zmod<Word> ring(rounds.modulus, context);
    const SparseSizes sizes = modular_sizes(a, rounds);
    const Division dealt = rounds.rest_division(context);
    Grid<Word> rest = rounds.take_rest<Word>(context);
    Pivots pivots{0, {}, {}, {}, 1, 1};
    if (dealt.count() != 0 && rest.cols() != 0) pivots = exchange_pivots(rest.view(), dealt, ring);
    ModularCore core{{rounds.pivot_rows, rounds.pivot_cols}, {}};
    for (std::size_t k = 0; k < pivots.count; ++k) {
        core.block.rows.push_back(rounds.rest_rows[pivots.rows[k]]);
        core.block.cols.push_back(rounds.rest_cols[pivots.cols[k]]);
    }
    if (core.block.rank() == 0) return core;
    Integer determinant = pivots.block_determinant;
    for (const double pivot : rounds.pivots)
        determinant = symmetric_mod(determinant * static_cast<slong>(pivot), ring.modulus());
    const std::size_t prime = rounds.modulus;
    Factors<Word> factors = sparse_factors(std::move(rounds), core.block, ring);
    factors.dense_rows = dealt.of(pivots.count);
    factors.inverse =
        pack_lines<Word>(std::exchange(rest, {}).view().block(0, 0, factors.dense_rows.held(), pivots.count),
                         factors.dense_rows, Layout::plain, context);
    auto block = std::make_shared<SparseOperator>(a.block(core.block.rows, core.block.cols, context), sizes, context);
    core.system.solver = make_digit_solver<Word>(
        std::make_shared<SparseInverse<Word>>(block, prime, std::move(determinant), std::move(factors), context),
        context);
    const RankBlock in_order = core.block.ascending();
    core.system.evidence =
        modular_evidence(std::move(block), a.block(in_order.rows, in_order.cols, context), rival_nanoseconds, context);
    return core;
}

}  // namespace

std::size_t core_prime(std::size_t failures, const Context& context) {
    std::size_t prime = previous_prime(context.tuning.lifting_prime_bound);
    for (; failures != 0 && prime > 3; --failures) prime = previous_prime(prime);
    return prime;
}

SparseSizes modular_sizes(const Compressed& a, const Rounds& rounds) {
    const double share = real(std::min(a.rows(), a.cols)) / real(a.rows());
    // A step passes over A, L and U, and a few times over its vectors, for each of two groups.
    const double step = 2 * rate::scalar_update * (share * real(a.terms() + rounds.terms) + 20 * real(a.cols));
    return {std::min(rounds.rest_rows.size(), rounds.rest_cols.size()), step, rounds.nanoseconds,
            static_cast<std::size_t>(share * real(hadamard_bits(a)))};
}

ModularCore factor_core(const Compressed& a, Rounds rounds, double rival_nanoseconds, Context& context) {
    const Phase phase(context, "inverse mod p");
    if (Stats* stats = context.options().stats) stats->kernel = kernel_name(context);
    context.record_step([&] {
        return "modulo a prime: " + std::to_string(rounds.pivots.size()) + " sparse pivots, a core of " +
               std::to_string(rounds.rest_rows.size()) + " x " + std::to_string(rounds.rest_cols.size());
    });
    return (has_fast_shorts(context) ? factor_in<Short> : factor_in<double>)(a, std::move(rounds), rival_nanoseconds,
                                                                             context);
}

}  // namespace smith::detail
