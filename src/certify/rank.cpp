#include "certify/rank.hpp"

#include <algorithm>

#include "modular/product.hpp"

namespace smith::detail {
namespace {

/// The columns outside A11, or with the transposed layout the rows, each as a vector.
class Border {
public:
    Border(const Matrix& a, const Blocks& blocks, Layout layout)
        : a_(a),
          rank_(blocks.rank),
          is_transposed_(layout == Layout::transposed),
          along_(is_transposed_ ? blocks.cols : blocks.rows),
          across_(is_transposed_ ? blocks.rows : blocks.cols),
          own_solver_(is_transposed_ ? blocks.solver->transposed() : nullptr),
          solver_(is_transposed_ ? *own_solver_ : *blocks.solver) {}

    [[nodiscard]] std::size_t size() const { return across_.size() - rank_; }

    /// Whether the first `count` vectors are rational combinations of those that pass through A11.
    bool is_spanned(std::size_t count, Context& context) {
        const Matrix below = part(across_.first(rank_), along_.subspan(rank_));
        return solve_in_groups(count, [&](std::span<const std::size_t> group) {
            Matrix expected = part(group, along_.subspan(rank_));
            for (Integer& entry : expected.entries()) entry *= denominator_;
            return multiply(solver_.numerators(denominator_), below, context) == expected;
        });
    }

    Integer denominator() {
        solve_in_groups(size(), [](std::span<const std::size_t>) { return true; });
        return denominator_;
    }

private:
    /// One row for each of `vectors`, with the entries at `places`.
    [[nodiscard]] Matrix part(std::span<const std::size_t> vectors, std::span<const std::size_t> places) const {
        return is_transposed_ ? submatrix(a_, vectors, places) : submatrix(a_, places, vectors).transposed();
    }

    /// A few vectors go first: they find the denominator, which halves the work on the others.
    template <class Accept>
    bool solve_in_groups(std::size_t count, const Accept& accept) {
        for (std::size_t first = 0, width = 4; first < count; first += width, width = 192) {
            const std::span<const std::size_t> group = across_.subspan(rank_ + first, std::min(width, count - first));
            denominator_ = solver_.append(part(group, along_.first(rank_)), denominator_);
            const bool is_accepted = accept(group);
            solver_.clear();
            if (!is_accepted) return false;
        }
        return true;
    }

    const Matrix& a_;
    std::size_t rank_;
    bool is_transposed_;
    std::span<const std::size_t> along_, across_;
    std::unique_ptr<Solver> own_solver_;
    Solver& solver_;
    Integer denominator_ = 1;
};

Blocks blocks_modulo(const std::shared_ptr<const Operand>& a, std::size_t prime, RankQuestion question,
                     Context& context) {
    const bool inverts = a->rows() == a->cols() && question != RankQuestion::rank;
    auto [solver, pivots] =
        inverts ? try_solver(a, prime, context) : SolverAttempt{nullptr, eliminate_modulo(*a, prime, context)};
    Blocks blocks{pivots.count, std::move(pivots.rows), std::move(pivots.cols), prime, std::move(solver)};
    if (blocks.is_whole()) blocks.rows = blocks.cols = index_range(0, blocks.rank);
    return blocks;
}

}  // namespace

std::optional<Blocks> prove_rank(const std::shared_ptr<const Operand>& a, RankQuestion question, Context& context) {
    const Phase phase(context, "rank");
    if (Stats* stats = context.options().stats) stats->kernel = kernels(context).name;
    for (std::size_t failures = 0; failures < context.tuning.most_primes; ++failures) {
        if (failures != 0) context.count_restart();
        Blocks blocks = blocks_modulo(a, lifting_prime(*a, failures, context), question, context);
        const bool is_full = blocks.rank == std::min(a->rows(), a->cols());
        if (a->bits() == 0 || (is_full && question != RankQuestion::rank_and_solver)) return blocks;
        if (blocks.rank == 0) continue;
        if (!blocks.solver) {
            auto block = std::make_shared<Operand>(submatrix(a->matrix(), blocks.top(), blocks.left()), context);
            blocks.solver = try_solver(std::move(block), blocks.prime, context).solver;
        }
        if (is_full) return blocks;
        Border border(a->matrix(), blocks, a->cols() <= a->rows() ? Layout::plain : Layout::transposed);
        if (border.is_spanned(question == RankQuestion::nonsingularity ? 1 : border.size(), context)) {
            context.record_proof("rank by an exact kernel");
            return blocks;
        }
    }
    return std::nullopt;
}

Integer border_denominator(const Matrix& a, const Blocks& blocks, Layout layout) {
    return Border(a, blocks, layout).denominator();
}

}  // namespace smith::detail
