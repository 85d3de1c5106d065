// Finds U and V, invertible modulo m, with U A V = S modulo a divisor t of m, by arith/descent_modulo.hpp. For
// A = [P B; C D] with units in P, they are U = [P^-1 0; -C P^-1 I] and V = [I -P^-1 B; 0 I], times those of the rest.
#include <algorithm>

#include "arith/entries.hpp"
#include "backend/parallel.hpp"
#include "cost/operations.hpp"
#include "zmod/residues.hpp"
#include "zmod/zmod.hpp"

namespace smith::detail {
namespace {

/// Moves the block to those rows and columns of the target.
void place_block(Matrix& target, const Indices& rows, const Indices& cols, Matrix block) {
    for (std::size_t i = 0; i < rows.size(); ++i) {
        for (std::size_t j = 0; j < cols.size(); ++j) target(rows[i], cols[j]) = std::move(block(i, j));
    }
}

/// In its results S holds t in place of 0.
class ModularMultipliers {
public:
    ModularMultipliers(Multipliers wanted, Context& context) : wanted_(wanted), context_(context) {}

    [[nodiscard]] Transform after_content(IntegerResidues a, const Integer& g) const {
        Transform result = descend_modulo(std::move(a), *this);
        for (Integer& factor : result.S) factor *= g;
        return result;
    }

    [[nodiscard]] Transform of_zero(const IntegerResidues& a) const {
        const std::size_t rows = a.entries.rows();
        const std::size_t cols = a.entries.cols();
        const auto identity = [](bool is_wanted, std::size_t n) {
            return is_wanted ? std::optional(Matrix::identity(n)) : std::nullopt;
        };
        return {std::vector<Integer>(std::min(rows, cols), a.target), identity(wanted_.U, rows),
                identity(wanted_.V, cols), identity(wanted_.Uinv, rows), identity(wanted_.Vinv, cols)};
    }

    [[nodiscard]] Transform after_units(IntegerResidues a, UnitStep step) const {
        const Integer m = a.multiple;
        const std::size_t k = step.pivots.count;
        const std::size_t rows = a.entries.rows();
        const std::size_t cols = a.entries.cols();
        Matrix pivot_columns = wanted_.Uinv ? select_columns(a.entries, step.pivot_cols()) : Matrix();
        a.entries = std::move(step.rest);
        Transform result = descend_modulo(std::move(a), *this);
        result.S.insert(result.S.begin(), k, 1);
        const Indices leading = index_range(0, k);
        const Indices later_rows = index_range(k, rows);
        const Indices later_cols = index_range(k, cols);
        if (result.U) {
            Matrix rest = std::exchange(*result.U, Matrix(rows, rows));
            place_block(*result.U, leading, step.pivot_rows(), std::move(step.inverse));
            place_block(*result.U, later_rows, step.pivot_rows(), negated_product(rest, step.lower, m));
            place_block(*result.U, later_rows, step.other_rows(), std::move(rest));
        }
        if (result.V) {
            Matrix rest = std::exchange(*result.V, Matrix(cols, cols));
            place_block(*result.V, step.pivot_cols(), leading, Matrix::identity(k));
            place_block(*result.V, step.pivot_cols(), later_cols, negated_product(step.right, rest, m));
            place_block(*result.V, step.other_cols(), later_cols, std::move(rest));
        }
        if (result.Uinv) {
            Matrix rest = std::exchange(*result.Uinv, Matrix(rows, rows));
            place_block(*result.Uinv, index_range(0, rows), leading, std::move(pivot_columns));
            place_block(*result.Uinv, step.other_rows(), later_rows, std::move(rest));
        }
        if (result.Vinv) {
            Matrix rest = std::exchange(*result.Vinv, Matrix(cols, cols));
            place_block(*result.Vinv, leading, step.pivot_cols(), Matrix::identity(k));
            place_block(*result.Vinv, leading, step.other_cols(), std::move(step.right));
            place_block(*result.Vinv, later_cols, step.other_cols(), std::move(rest));
        }
        return result;
    }

    [[nodiscard]] Transform by_parts(const IntegerResidues& a, const Integer& first) const {
        const Integer second = exact_quotient(a.multiple, first);
        Transform x = descend_modulo(a.at_part(first), *this);
        Transform y = descend_modulo(a.at_part(second), *this);
        absorb_units(x, y.S, first);
        absorb_units(y, x.S, second);
        for (std::size_t i = 0; i < x.S.size(); ++i) x.S[i] *= y.S[i];
        for (const auto matrix : {&Transform::U, &Transform::V, &Transform::Uinv, &Transform::Vinv}) {
            if (x.*matrix) x.*matrix = join_residues(*std::move(x.*matrix), first, *(y.*matrix), second, context_);
        }
        return x;
    }

private:
    [[nodiscard]] Matrix negated_product(const Matrix& a, const Matrix& b, const Integer& m) const {
        return subtract_product_modulo(Matrix(a.rows(), b.cols()), a, b, m, context_);
    }

    /// Changes U so that U A V is S times these units.
    void absorb_units(Transform& part, const std::vector<Integer>& units, const Integer& m) const {
        const std::size_t n = part.U ? part.U->rows() : part.Uinv ? part.Uinv->rows() : 0;
        parallel_for(context_, units.size(), real(n) * modular_product(bit_length(m)), [&](std::size_t i) {
            if (units[i] == 1) return;
            const Integer inverse = inverse_mod(units[i], m);
            for (std::size_t j = 0; j < n; ++j) {
                if (part.U) reduce((*part.U)(i, j) *= units[i], m);
                if (part.Uinv) reduce((*part.Uinv)(j, i) *= inverse, m);
            }
        });
    }

    Multipliers wanted_;
    Context& context_;
};

}  // namespace

Transform dense_transform_modulo(const Matrix& a, const Integer& m, Multipliers wanted, Context& context) {
    const double rows = real(a.rows());
    const double cols = real(a.cols());
    const double outputs = real(wanted.U + wanted.Uinv) * rows * rows + real(wanted.V + wanted.Vinv) * cols * cols;
    begin_modular_work(4 * rows * cols + 2 * outputs, m, "the multipliers", context);
    const Phase phase(context, "multipliers");
    Transform result = descend_modulo(IntegerResidues{a, m, m, context}, ModularMultipliers(wanted, context));
    std::ranges::replace(result.S, m, Integer(0));
    for (std::optional<Matrix>* matrix : {&result.U, &result.V, &result.Uinv, &result.Vinv}) {
        if (*matrix) reduce_entries(**matrix, m, context);
    }
    return result;
}

}  // namespace smith::detail
