// A V = Uinv S survives the step V_j += q a V_i, Uinv_j += q b Uinv_i on columns whenever a s_i = b s_j; the rows
// of U and Vinv take the inverse step. Kernels are LLL-reduced and taken out of the other vectors. Then each such
// step is tried in turn with the q that minimises the sum of squares of the wanted multipliers.
#include "lattice/reduction.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "arith/entries.hpp"
#include "invariants/dense.hpp"
#include "lattice/short_vectors.hpp"

namespace smith::detail {
namespace {

/// The rows of one multiplier or its transpose, and those of the inverse transpose of that.
struct DualRows {
    Matrix rows;
    Matrix dual;
    bool are_rows_wanted;
    bool is_dual_wanted;
};

/// Of the wanted multipliers.
struct MultiplierSize {
    MultiplierSize(const DualRows& left, const DualRows& right) {
        for (const DualRows* side : {&left, &right}) {
            if (side->are_rows_wanted) add(side->rows);
            if (side->is_dual_wanted) add(side->dual);
        }
    }

    void add(const Matrix& x) {
        squares += inner_product(x.entries(), x.entries());
        for (const Integer& entry : x.entries()) total_bits += static_cast<double>(bit_length(entry));
        count += static_cast<double>(x.entries().size());
    }

    /// About the length of the longest entry plus the mean length.
    [[nodiscard]] double score() const { return approximate_log2(squares) / 2 + total_bits / count; }

    Integer squares;
    double total_bits = 0;
    double count = 0;
};

/// Row target += q weight row source, and the inverse step on the dual.
struct DualStep {
    DualRows& side;
    std::size_t target, source;
    Integer weight;

    /// The sum of squares changes by 2 q slope + q^2 curvature.
    void add_cost(Integer& slope, Integer& curvature) const {
        if (side.are_rows_wanted) {
            slope += weight * inner_product(side.rows.row(target), side.rows.row(source));
            curvature += weight * weight * inner_product(side.rows.row(source), side.rows.row(source));
        }
        if (side.is_dual_wanted) {
            slope -= weight * inner_product(side.dual.row(source), side.dual.row(target));
            curvature += weight * weight * inner_product(side.dual.row(target), side.dual.row(target));
        }
    }

    void apply(const Integer& q) const {
        const Integer factor = q * weight;
        for (std::size_t c = 0; c < side.rows.cols(); ++c) {
            add_product(side.rows(target, c), factor, side.rows(source, c));
            sub_product(side.dual(source, c), factor, side.dual(target, c));
        }
    }
};

void take_best_step(std::initializer_list<DualStep> steps) {
    Integer slope;
    Integer curvature;
    for (const DualStep& step : steps) step.add_cost(slope, curvature);
    if (is_zero(curvature)) return;
    const Integer q = nearest_quotient(-slope, curvature);
    if (is_zero(q)) return;
    for (const DualStep& step : steps) step.apply(q);
}

void reduce_pairs(DualRows& left, DualRows& right, const std::vector<Integer>& factors, Context& context) {
    const std::size_t rank = factors.size();
    for (std::size_t j = 0; j < rank; ++j) {
        context.poll();
        for (std::size_t i = 0; i < rank; ++i) {
            if (i == j) continue;
            const Integer& smaller = factors[std::min(i, j)];
            take_best_step({{right, j, i, exact_quotient(factors[j], smaller)},
                            {left, i, j, -exact_quotient(factors[i], smaller)}});
        }
    }
    for (DualRows* side : {&left, &right}) {
        for (std::size_t source = rank; source < side->rows.rows(); ++source) {
            context.poll();
            for (std::size_t target = 0; target < side->rows.rows(); ++target) {
                if (target != source) take_best_step({{*side, target, source, 1}});
            }
        }
    }
}

}  // namespace

bool is_worth_reducing(const Matrix& a, const Context& context) {
    const std::size_t side = std::max(a.rows(), a.cols());
    if (side > context.tuning.reduced_side) return false;
    const double limbs = static_cast<double>(std::min(a.rows(), a.cols()) * max_bit_length(a.entries())) / 64;
    return std::pow(static_cast<double>(side), 3) * std::pow(limbs, 1.5) < context.tuning.reduced_work;
}

void reduce_dual_rows(Matrix& rows, Matrix& dual, std::size_t first, Context& context) {
    const std::size_t n = rows.rows();
    if (first == n) return;
    const Matrix kernel = select_rows(rows, index_range(first, n));
    const Matrix lll = lll_multiplier(kernel);
    const Matrix shift = nearby_combinations(select_rows(rows, index_range(0, first)), lll * kernel, context) * lll;
    Matrix change = Matrix::identity(n);
    for (std::size_t i = 0; i < n; ++i) {
        for (std::size_t j = first; j < n; ++j)
            change(i, j) = i < first ? -shift(i, j - first) : lll(i - first, j - first);
    }
    rows = change * rows;
    dual = dense_solve(transpose(std::move(change)), dual, context).value().numerator;
}

void reduce_multipliers(Transform& t, Multipliers wanted, Context& context) {
    const Phase phase(context, "reduction");
    std::vector<Integer> factors = t.S;
    std::erase(factors, 0);
    DualRows left{std::move(*t.U), transpose(std::move(*t.Uinv)), wanted.U, wanted.Uinv};
    DualRows right{transpose(std::move(*t.V)), std::move(*t.Vinv), wanted.V, wanted.Vinv};
    reduce_dual_rows(left.rows, left.dual, factors.size(), context);
    reduce_dual_rows(right.rows, right.dual, factors.size(), context);
    // A pass may lengthen many short entries to gain little on the long ones, so the best state is kept.
    MultiplierSize size(left, right);
    double best_score = std::numeric_limits<double>::infinity();
    bool is_shrinking = true;
    for (std::size_t passes = 0;; ++passes) {
        if (size.score() < best_score) {
            best_score = size.score();
            t = {std::move(t.S), left.rows, right.rows.transposed(), left.dual.transposed(), right.dual};
        }
        if (!is_shrinking || passes == context.tuning.reduction_passes) return;
        reduce_pairs(left, right, factors, context);
        const MultiplierSize before = std::exchange(size, {left, right});
        constexpr int least_gain = 50;  // one part in this many
        is_shrinking = least_gain * size.squares < (least_gain - 1) * before.squares;
    }
}

}  // namespace smith::detail
