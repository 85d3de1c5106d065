// A side has a solution exactly if it is zero in the cokernel. Those sides are found first, and then solved together.
#include "abelian/sides.hpp"

#include "drivers/any_ring.hpp"
#include "drivers/basis.hpp"
#include "invariants/dense.hpp"
#include "plan/routed.hpp"
#include "smith/error.hpp"

namespace smith::detail {
namespace {

class SideSolver {
public:
    SideSolver(const Vectors& sides, const Ring& ring, Context& context)
        : sides_(sides), ring_(ring), context_(context), open_(nonzero_vectors(sides)) {
        result_.is_found.assign(sides.size(), 1);
        result_.weights.resize(sides.size());
    }

    Expressions run(MatrixView a) && {
        // Over Z a side without a solution costs a long lifting before that shows.
        if (ring_.is_integers() && open_.size() > 1) drop_unsolvable(a);
        if (solve_open(a)) return std::move(result_);
        if (open_.size() == 1) {
            result_.is_found[open_[0]] = 0;
        } else {
            drop_unsolvable(a);
            if (!solve_open(a)) throw Error("internal error: a side that is zero in the cokernel has no solution");
        }
        return std::move(result_);
    }

private:
    [[nodiscard]] AnyMatrix in_columns(const Indices& which, std::size_t length) const {
        return packed(transposed(selected(sides_, which), length, context_), which.size(), context_);
    }

    /// Over Z a solution takes room for the square of the number of its sides.
    bool solve_open(MatrixView a) {
        constexpr std::size_t least_batch = 256;
        const std::size_t batch = ring_.is_integers() ? std::max(least_batch, a.rows()) : open_.size();
        for (auto first = open_.begin(); first != open_.end();) {
            const Indices which(first, first + std::min(static_cast<std::ptrdiff_t>(batch), open_.end() - first));
            const Matrix b = std::get<Matrix>(stored(in_columns(which, a.rows()), false, context_));
            const std::optional<Matrix> x = compute_solution_within(ring_, a, b, context_).X;
            if (!x) return false;
            for (Vector& solution : unpacked_columns(*x, context_)) result_.weights[*first++] = std::move(solution);
        }
        return true;
    }

    void drop_unsolvable(MatrixView a) {
        const AnyMatrix rows = any_transposed(a, context_);
        AnyMatrix tests;
        Orders moduli;
        if (ring_.is_integers()) {
            AnyBasis basis = compute_basis(MatrixView(rows), Summands::all, a.sparse() != nullptr, context_);
            tests = std::move(basis.coordinate_map);
            moduli = std::move(basis.group.torsion);
        } else {
            // Over Z/m a span is all that the vectors of its left kernel take to zero.
            const BasicKernel<AnyMatrix> kernel = compute_kernel_over(ring_, MatrixView(rows), context_);
            tests = any_transposed(kernel.generators, context_);
            moduli.assign(kernel.orders.size(), ring_.modulus());
        }
        Vectors values = unpacked_rows(any_product(tests, in_columns(open_, a.rows()), context_), context_);
        reduce_first(values, moduli, context_);
        for (const Vector& row : values) {
            for (const Term& term : row) result_.is_found[open_[term.col]] = 0;
        }
        std::erase_if(open_, [&](std::size_t j) { return result_.is_found[j] == 0; });
    }

    const Vectors& sides_;
    const Ring& ring_;
    Context& context_;
    /// The sides that are not zero, and may have a solution.
    Indices open_;
    Expressions result_;
};

/// The other equations follow from independent ones for every side that has a solution, so they are only checked.
Expressions solve_independent_equations(const Matrix& a, const Vectors& sides, Context& context) {
    const Ring ring = Ring::integers();
    const Indices rows = full_rank_block(a, context).rows;
    const Matrix independent = select_rows(a, rows);
    Expressions found = SideSolver(renumbered(sides, positions_in(rows, a.rows())), ring, context).run(independent);
    const AnyMatrix images = any_product(packed(found.weights, a.cols(), context), any_transposed(a, context), context);
    for (const std::size_t j : nonzero_vectors(sums(negatives(sides), unpacked_rows(images, context), context))) {
        found.is_found[j] = 0;
        found.weights[j].clear();
    }
    return found;
}

/// The Howell form of [A B] is a system with the same solutions for each side, and with few equations.
Expressions solve_howell_form(MatrixView a, const Vectors& sides, const Ring& ring, Context& context) {
    Vectors columns = unpacked_columns(a, context);
    append(columns, sides);
    const AnyMatrix both = packed(transposed(std::move(columns), a.rows(), context), a.cols() + sides.size(), context);
    const AnyMatrix form = compute_normal_form_over(ring, MatrixView(both), context);
    columns = unpacked_columns(form, context);
    const Vectors short_sides = selected(columns, index_range(a.cols(), columns.size()));
    columns.resize(a.cols());
    const AnyMatrix short_a = packed(transposed(std::move(columns), MatrixView(form).rows()), a.cols(), context);
    return SideSolver(short_sides, ring, context).run(short_a);
}

}  // namespace

Expressions solve_sides(MatrixView a, const Vectors& sides, const Ring& ring, Context& context) {
    // The cokernel of a dense matrix with many more rows would be far larger than the system.
    const bool is_tall = sides.size() > 1 && a.rows() > a.cols() + sides.size();
    if (is_tall) {
        const Routed routed(a, ring, Answer::vectors, context);
        if (!routed.is_sparse() && ring.is_integers())
            return solve_independent_equations(routed.dense(), sides, context);
        if (!routed.is_sparse()) return solve_howell_form(routed.dense(), sides, ring, context);
    }
    return SideSolver(sides, ring, context).run(a);
}

Solutions solutions_in_rows(Expressions found, std::size_t length, Context& context) {
    return {{found.is_found.begin(), found.is_found.end()},
            std::get<Matrix>(stored(packed(std::move(found.weights), length, context), false, context))};
}

}  // namespace smith::detail
