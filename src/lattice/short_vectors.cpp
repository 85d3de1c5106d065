// In the triangular basis of a kernel, the last k vectors span a lattice of about the volume D of the whole. Its
// reduced vectors have entries near D^(1/k), and each other vector is close to its span, so it becomes as short modulo
// them. The reduction therefore takes ever more vectors, and may stop at any number.
#include "lattice/short_vectors.hpp"

#include <algorithm>
#include <cmath>

#include "arith/copies.hpp"
#include "arith/elimination.hpp"
#include "arith/product.hpp"
#include "base/flint_matrix.hpp"
#include "base/primes.hpp"
#include "invariants/dense.hpp"
#include "runtime/storage.hpp"
// After base/fmpz.hpp, which includes GMP first.
#include <flint/fmpz_lll.h>

namespace smith::detail {
namespace {

/// Random sums of the columns keep lengths in the span of a few rows within a small factor.
Matrix with_fewer_columns(const Matrix& rows, Context& context) {
    const std::size_t width = 2 * rows.rows() + context.tuning.spare_vectors;
    if (rows.cols() < 2 * width) return rows;
    Matrix weights(rows.cols(), width);
    for (Integer& weight : weights.entries()) weight = context.random().between(-3, 3);
    Matrix sums = multiply(rows, weights, context);
    const std::size_t prime = previous_prime(context.tuning.lifting_prime_bound);
    return eliminate_modulo(Operand(sums, context), prime, context).count == rows.rows() ? sums : rows;
}

/// C with C basis nearer to the rows than rounding gets, by Babai's nearest planes. Doubles only propose it.
Matrix nearest_planes(const Matrix& rows, const Matrix& basis, Context& context) {
    const std::size_t k = basis.rows();
    const Matrix columns = transposed(basis, context);
    const Matrix gram = multiply(basis, columns, context);
    const Matrix products = multiply(rows, columns, context);
    const auto unit = static_cast<slong>(max_bit_length(gram.entries()));
    const auto scaled = [&](const Integer& x) {
        slong exponent = 0;
        const double mantissa = fmpz_get_d_2exp(&exponent, raw(x));
        return std::ldexp(mantissa, static_cast<int>(std::clamp<slong>(exponent - unit, -900, 100)));
    };
    // The Gram matrix is L L^T. Turns the products of a vector with the first basis vectors into its row of L.
    Grid<double> l(k, k);
    const auto substitute = [&](std::span<const Integer> with_basis, double* row) {
        for (std::size_t j = 0; j < with_basis.size(); ++j)
            row[j] = (scaled(with_basis[j]) - std::inner_product(row, row + j, l.row(j), 0.0)) / l(j, j);
    };
    Matrix result(rows.rows(), k);
    for (std::size_t i = 0; i < k; ++i) {
        context.poll();
        substitute(gram.row(i).first(i), l.row(i));
        const double square = scaled(gram(i, i)) - std::inner_product(l.row(i), l.row(i) + i, l.row(i), 0.0);
        if (!(square > 0)) return result;
        l(i, i) = std::sqrt(square);
    }
    parallel_for(context, rows.rows(), rate::scalar_update * real(k * k), [&](std::size_t i) {
        std::vector<double> x(k);
        substitute(products.row(i), x.data());
        for (std::size_t j = k; j-- > 0;) {
            const double multiple = std::round(x[j] / l(j, j));
            if (!(std::abs(multiple) < 0x1p50)) return;
            result(i, j) = static_cast<slong>(multiple);
            for (std::size_t t = 0; t < j; ++t) x[t] -= multiple * l(j, t);
        }
    });
    return result;
}

void subtract_where_shorter(Matrix& rows, const Matrix& combinations, const Matrix& basis, Context& context) {
    Matrix rest = multiply(combinations, basis, context);
    const std::size_t bits = max_bit_length(rows.entries());
    parallel_for(context, rows.rows(), 2 * real(rows.cols()) * integer_product(bits, bits), [&](std::size_t i) {
        for (std::size_t j = 0; j < rows.cols(); ++j) rest(i, j) = rows(i, j) - rest(i, j);
        // The squares of long vectors would cost more than all else.
        const bool is_far_shorter = max_bit_length(rest.row(i)) + FLINT_BITS / 2 < max_bit_length(rows.row(i));
        if (is_far_shorter || inner_product(rest.row(i), rest.row(i)) < inner_product(rows.row(i), rows.row(i)))
            std::ranges::swap_ranges(rest.row(i), rows.row(i));
    });
}

}  // namespace

Integer nearest_quotient(const Integer& a, const Integer& b) { return (2 * a + sign(a) * (b - 1)) / (2 * b); }

Integer inner_product(std::span<const Integer> x, std::span<const Integer> y) {
    Integer sum;
    for (std::size_t i = 0; i < x.size(); ++i) add_product(sum, x[i], y[i]);
    return sum;
}

Matrix lll_multiplier(const Matrix& rows) {
    if (rows.rows() < 2) return Matrix::identity(rows.rows());
    FlintMatrix basis(rows);
    FlintMatrix multiplier(Matrix::identity(rows.rows()));
    fmpz_lll_t parameters;
    fmpz_lll_context_init_default(parameters);
    fmpz_lll(basis.get(), multiplier.get(), parameters);
    return multiplier.take();
}

Matrix nearby_combinations(const Matrix& rows, const Matrix& basis, Context& context) {
    if (rows.rows() == 0 || basis.rows() == 0) return {rows.rows(), basis.rows()};
    RationalMatrix x = dense_solve(multiply(basis, transposed(basis, context), context),
                                   multiply(basis, transposed(rows, context), context), context)
                           .value();
    const std::span entries = x.numerator.entries();
    parallel_for(context, entries.size(), modular_product(bit_length(x.denominator)),
                 [&](std::size_t k) { entries[k] = nearest_quotient(entries[k], x.denominator); });
    return transpose(std::move(x.numerator));
}

void reduce_modulo(Matrix& rows, const Matrix& basis, Context& context) {
    if (rows.rows() == 0 || basis.rows() == 0) return;
    // Doubles do for rows that are not much longer than the basis.
    constexpr std::size_t bits_within_reach = 16;
    if (max_bit_length(rows.entries()) > max_bit_length(basis.entries()) + bits_within_reach)
        subtract_where_shorter(rows, nearby_combinations(rows, basis, context), basis, context);
    subtract_where_shorter(rows, nearest_planes(rows, basis, context), basis, context);
}

void reduce_last_rows(Matrix& rows, std::size_t count, Context& context) {
    const Phase phase(context, "reduction");
    const std::size_t all = rows.rows();
    const Reservation held = context.reserve(3 * stored_bytes(rows), "lattice reduction");
    // Each stage takes about half as many vectors again as the one before, and FLINT cannot be interrupted within it.
    Indices stages;
    for (std::size_t k = count; k != 0; k = k <= context.tuning.spare_vectors ? 0 : 2 * k / 3) stages.push_back(k);
    for (; !stages.empty(); stages.pop_back()) {
        const Indices last = index_range(all - stages.back(), all);
        const Indices first = index_range(0, last.front());
        // New vectors go behind those that are reduced.
        const Indices reversed(last.rbegin(), last.rend());
        Matrix basis = select_rows(rows, reversed);
        basis = multiply(lll_multiplier(with_fewer_columns(basis, context)), basis, context);
        if (first.empty()) basis = multiply(lll_multiplier(basis), basis, context);
        Matrix others = select_rows(rows, first);
        reduce_modulo(others, basis, context);
        set_rows(rows, first, std::move(others));
        set_rows(rows, stages.size() == 1 ? last : reversed, std::move(basis));
        context.poll(std::pow(real(last.size()) / real(count), 3));
    }
}

}  // namespace smith::detail
