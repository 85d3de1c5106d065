// Z as the ring of the logged routes.
#include <algorithm>

#include "arith/copies.hpp"
#include "arith/entries.hpp"
#include "arith/product.hpp"
#include "invariants/dense.hpp"
#include "lattice/lattice.hpp"
#include "logged/scalars.hpp"

namespace smith::detail {
namespace {

/// A few rows of a that generate the same lattice as all. `chosen` starts as rows that are a basis over the rationals,
/// and the columns must be independent.
Indices spanning_rows(const Matrix& a, Indices chosen, Context& context) {
    const Indices all = index_range(0, a.cols());
    Indices outside = other_indices(chosen, a.rows());
    // Each turn adds rows from outside the lattice, which at least halves its index.
    for (std::size_t count = context.tuning.spare_vectors; !outside.empty(); count *= 2) {
        count = std::min(count, outside.size());
        for (std::size_t k = 0; k < count; ++k) chosen.push_back(outside[k * outside.size() / count]);
        const CokernelBasis basis = compute_cokernel_basis(submatrix(a, chosen, all, context), context);
        const Matrix classes =
            multiply(submatrix(a, outside, all, context), basis.coordinate_map.transposed(), context);
        Indices still_outside;
        for (std::size_t k = 0; k < outside.size(); ++k) {
            if (!std::ranges::equal(basis.group.torsion, classes.row(k), divides)) still_outside.push_back(outside[k]);
        }
        outside = std::move(still_outside);
    }
    std::ranges::sort(chosen);
    return chosen;
}

class Integers final : public Scalars {
public:
    Integers() : Scalars(Ring::integers()) {}

    [[nodiscard]] Associate associate(const Integer& x) const override { return {abs(x), sign(x), sign(x)}; }
    [[nodiscard]] Integer shortest(Integer x) const override { return x; }
    [[nodiscard]] Integer canonical(Integer x) const override { return x; }
    [[nodiscard]] Vectors canonical(Vectors vectors, Context& /*unused*/) const override { return vectors; }
    [[nodiscard]] std::optional<SparseMatrix> shortened(const SparseMatrix& /*unused*/) const override { return {}; }

    [[nodiscard]] Vectors product(const Log& log, Vectors vectors, Replay task, Context& context) const override {
        return replay(log, std::move(vectors), task, context);
    }

    [[nodiscard]] std::optional<SpanningColumns> spanning_columns(const Matrix& a, Trimming trimming,
                                                                  Context& context) const override {
        // Expressing the other columns in these costs as much as a kernel, so it pays only if they are the most.
        const std::size_t spare = context.tuning.untrimmed_lines;
        if (a.cols() <= a.rows() + spare) return std::nullopt;
        const RankBlock block = full_rank_block(a, context);
        if (trimming == Trimming::logged && a.cols() <= 2 * block.rank() + spare) return std::nullopt;
        SpanningColumns found{
            spanning_rows(transposed_submatrix(a, block.rows, index_range(0, a.cols()), context), block.cols, context)};
        const Indices others = other_indices(found.kept, a.cols());
        if (trimming == Trimming::unlogged || others.empty()) return found;
        // The rank is handed on: these rows are independent, and so are the block's columns among those kept.
        RankBlock within{index_range(0, block.rank()), {}};
        for (const std::size_t j : block.cols)
            within.cols.push_back(
                static_cast<std::size_t>(std::ranges::lower_bound(found.kept, j) - found.kept.begin()));
        found.weights = compute_integer_solution(submatrix(a, block.rows, found.kept, context), within,
                                                 submatrix(a, block.rows, others, context), Reader::library, context)
                            .X.value();
        return found;
    }

    [[nodiscard]] Transform transform(const Matrix& a, Multipliers wanted, Context& context) const override {
        return compute_transform(a, wanted, context);
    }

    [[nodiscard]] BasicKernel<Matrix> kernel(const Matrix& a, Context& context) const override {
        return {compute_integer_kernel(a, Reader::user, context), {}};
    }

    [[nodiscard]] Matrix normal_form(const Matrix& a, Context& context) const override {
        return compute_hermite(a, full_rank_block(a, context), false, context).H;
    }

    [[nodiscard]] IntegerSolution solve(const Matrix& a, const Matrix& b, Context& context) const override {
        return compute_integer_solution(a, full_rank_block(a, context), b, Reader::user, context);
    }
};

}  // namespace

const Scalars& integer_scalars() {
    static const Integers integers;
    return integers;
}

}  // namespace smith::detail
