// A x = b is (R^T A C) z = R^T b with x = C z, and that falls apart into the pivots, the cores and the zero lines.
#include <algorithm>

#include "cost/operations.hpp"
#include "groups/chain.hpp"
#include "logged/chain_steps.hpp"
#include "logged/modular/modular.hpp"
#include "logged/modular/parts.hpp"
#include "zmod/residues.hpp"
#include "zmod/zmod.hpp"

namespace smith::detail {
namespace {

/// Generators of a direct sum of cyclic groups.
struct CyclicGenerators {
    std::vector<Integer> orders;
    Vectors vectors;

    void add(Integer order, Vector vector) {
        orders.push_back(std::move(order));
        vectors.push_back(std::move(vector));
    }
};

/// Of the same group, with each order dividing the next.
CyclicGenerators with_chain_of_orders(CyclicGenerators sum, std::size_t length, const Integer& m, Context& context) {
    if (is_chain(sum.orders)) return sum;
    const Decomposition steps = diagonal_to_chain(sum.orders, context);
    Vectors vectors = chained_lines(steps, Product::row_by_inverse, sum.vectors, length, m, context);
    CyclicGenerators chain;
    for (std::size_t k = 0; k < vectors.size(); ++k) {
        if (steps.pivots[k].value != 1) chain.add(steps.pivots[k].value, std::move(vectors[k]));
    }
    return chain;
}

Matrix residues_in_columns(Vectors columns, std::size_t length, const Integer& m, Context& context) {
    Matrix result(length, columns.size());
    for (std::size_t j = 0; j < columns.size(); ++j) {
        context.poll();
        for (Term& term : columns[j]) reduce(result(term.col, j) = std::move(term.value), m);
        columns[j] = Vector();
    }
    return result;
}

/// Z with R^T A C Z = Y.
std::optional<Matrix> solve_parts_modulo(const Decomposition& parts, Matrix y, const Integer& m, Context& context) {
    Matrix z(parts.cols, y.cols());
    for (const Pivot& pivot : parts.pivots) {
        context.poll();
        const Integer h = gcd(pivot.value, m);
        const Integer unit = symmetric_mod(normalising_unit(pivot.value, h, m), m);
        for (std::size_t j = 0; j < y.cols(); ++j) {
            const Integer side = std::exchange(y(pivot.row, j), 0);
            if (is_zero(side)) continue;
            if (!divides(h, side)) return std::nullopt;
            z(pivot.col, j) = symmetric_mod(exact_quotient(side, h) * unit, m);
        }
    }
    for (const Core& core : parts.cores) {
        std::optional<Matrix> x = dense_solution_modulo(core.entries, select_rows(y, core.rows), m, context);
        if (!x) return std::nullopt;
        set_rows(z, core.cols, *std::move(x));
        set_rows(y, core.rows, Matrix(core.rows.size(), y.cols()));
    }
    return std::ranges::all_of(y.entries(), is_zero) ? std::optional(std::move(z)) : std::nullopt;
}

}  // namespace

BasicKernel<SparseMatrix> logged_kernel_modulo(const SparseMatrix& a, const Integer& m, Context& context) {
    Decomposition parts = decompose_modulo(a, m, {.columns = Log()}, context);
    trim_columns_modulo(parts, m, context);
    CyclicGenerators kernel;
    for (const Pivot& pivot : parts.pivots) {
        const Integer order = gcd(pivot.value, m);
        if (order != 1) kernel.add(order, {{pivot.col, exact_quotient(m, order)}});
    }
    for (const Core& core : parts.cores) {
        BasicKernel<Matrix> part = dense_kernel_modulo(core.entries, m, context);
        append(kernel.vectors, rows_of(transpose(std::move(part.generators)), core.cols));
        kernel.orders.insert(kernel.orders.end(), part.orders.begin(), part.orders.end());
    }
    kernel = with_chain_of_orders(std::move(kernel), a.cols(), m, context);
    for (const std::size_t j : parts.zero_columns()) kernel.add(m, {{j, 1}});
    Vectors vectors = replay_columns_modulo(parts, std::move(kernel.vectors), Product::column, m, context);
    return {matrix_of_columns(least_residues(std::move(vectors), m, context), a.cols(), context),
            std::move(kernel.orders)};
}

std::optional<Matrix> logged_solution_modulo(const SparseMatrix& a, const Matrix& b, const Integer& m,
                                             Context& context) {
    begin_modular_work(3 * (real(a.rows()) + real(a.cols())) * real(b.cols()), m, "the solution", context);
    const Decomposition parts = decompose_modulo(a, m, {Log(), Log()}, context);
    Vectors y = replay_modulo(parts.logs.rows.value(), rows_of(b.transposed()), {Product::row, a.rows()}, m, context);
    std::optional<Matrix> z =
        solve_parts_modulo(parts, residues_in_columns(std::move(y), a.rows(), m, context), m, context);
    if (!z) return std::nullopt;
    Vectors x = rows_of(transpose(*std::move(z)));
    return residues_in_columns(replay_columns_modulo(parts, std::move(x), Product::column, m, context), a.cols(), m,
                               context);
}

}  // namespace smith::detail
