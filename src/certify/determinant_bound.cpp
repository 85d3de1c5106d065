// Let H = B B^T, where B is A scaled by powers of two. A Cholesky factor R of H + delta diag(H), computed in floating
// point, has R^T R - H positive semidefinite when delta covers every rounding error. Then |det B| <= prod R_kk.
//
// A little of the shift is left over, so a bound that is near the determinant also shows that H has no small
// eigenvalue. docs/proofs.md has the error analysis.
#include "certify/determinant_bound.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <numeric>

#include "backend/cholesky.hpp"
#include "backend/parallel.hpp"
#include "base/assert.hpp"
#include "lifting/reconstruct.hpp"
#include "runtime/checkpoint/steps.hpp"

namespace smith::detail {
namespace {

/// At least a hundred and fifth of the shift is left over, each row is longer than 1/2, and the bound is rounded down
/// to an integer.
slong inverse_bits_when_tight(double delta) { return (1 - std::ilogb(delta / 128)) / 2 + 1 + 1; }

/// Nothing can overflow after the scaling.
Grid<double> scaled_entries(const Operand& a, const Scaling& scaling, Context& context) {
    constexpr slong negligible = -402;  // an entry scaled down by more is below 2^-340, and is dropped
    const std::size_t n = a.rows();
    Grid<double> b(a.division().held(), n);
    parallel_for(context, b.rows(), rate::integer_call * real(n), [&](std::size_t i) {
        const slong row_shift = scaling.rows[a.division().line(i)];
        std::vector<Integer> room;
        const std::span<const Integer> row = a.entries().own_row(i, room);
        for (std::size_t j = 0; j < n; ++j) {
            const Integer& entry = row[j];
            slong exponent = 0;
            const double value = is_small(entry) ? real(*raw(entry)) : fmpz_get_d_2exp(&exponent, raw(entry));
            exponent -= row_shift + scaling.cols[j];
            if (exponent >= negligible && value != 0) b(i, j) = std::ldexp(value, static_cast<int>(exponent));
        }
    });
    return b;
}

/// Whether the matrix of shorts is symmetric, and no row has a diagonal entry below 1 or below the sum of the sizes of
/// its others. By Gershgorin's theorem it is then positive semidefinite.
bool is_symmetric_and_dominant(const Operand& a, Context& context) {
    const View<const Short> own = a.shorts();
    const Division& rows = a.division();
    const auto dominates = [&](std::size_t k) {
        std::int64_t sum = 0;
        for (const Short x : std::span(own.row(k), own.cols())) sum += std::abs(x);
        return std::max<std::int64_t>(sum, 1) <= 2 * own(k, rows.line(k));
    };
    // Nearly every other matrix fails at its first row.
    if (!rows.all_agree(own.rows() == 0 || dominates(0))) return false;
    const Divided flipped = a.entries().transposed(context);
    std::atomic<bool> holds = true;
    parallel_for(context, own.rows(), rate::word_pass * real(own.cols()), [&](std::size_t k) {
        if (!dominates(k) || !std::equal(own.row(k), own.row(k) + own.cols(), flipped.shorts()->row(k))) holds = false;
    });
    return rows.all_agree(holds);
}

/// Such a matrix is B B^T for some B, which the same factor bounds.
DeterminantBound semidefinite_bound(const Operand& a, Context& context) {
    const std::size_t n = a.rows();
    const Division dealt = gram_rows(a.division());
    Grid<double> h = triangle_of(dealt);
    Grid<Short> room;
    for (std::size_t top = 0; top < n; top += gram_band) {
        const View<const Short> band = a.division().row_range(a.shorts(), top, std::min(n, top + gram_band), room);
        parallel_for(context, dealt.holds(top) ? band.rows() : 0, real(n - top), [&](std::size_t i) {
            std::copy(band.row(i) + top, band.row(i) + n, h.row(dealt.place(top) + i) + top);
        });
    }
    // A root that keeps 32 more bits loses nothing to its rounding.
    constexpr slong point_bits = 32;
    const DeterminantBound root = bound_from_gram(std::move(h), dealt, 0, point_bits, context);
    return {power(root.value + 1, 2) / power(2, 2 * point_bits), 2 * root.inverse_bits};
}

DeterminantBound compute_bound(const Operand& a, Context& context) {
    const double n = real(a.rows());
    const bool is_exact = a.fits_shorts() && has_fast_shorts(context);
    const Division& rows = a.division();
    const Division dealt = gram_rows(rows);
    context.require_memory(n * n * sizeof(double) * (is_exact ? 0.5 : 1.5) / real(rows.holders()),
                           "the determinant bound");
    if (is_exact && is_symmetric_and_dominant(a, context)) return semidefinite_bound(a, context);
    if (is_exact)
        return bound_from_gram(gram_matrix(a.shorts(), rows, a.largest_short(), context), dealt, 0, 0, context);
    const Scaling scaling(a, context);
    Grid<double> h = gram_matrix(scaled_entries(a, scaling, context).view(), rows, context);
    DeterminantBound bound = bound_from_gram(std::move(h), dealt, n + 4, scaling.determinant_bits(), context);
    bound.inverse_bits += scaling.inverse_bits();
    return bound;
}

}  // namespace

Integer product_rounded_up(const std::vector<double>& factors, slong exponent) {
    double mantissa = 1 + 4 * static_cast<double>(factors.size() + 1) * roundoff;
    for (const double factor : factors) {
        int shift = 0;
        mantissa = std::frexp(mantissa * factor, &shift);
        exponent += shift;
    }
    Integer result = static_cast<slong>(std::ldexp(mantissa, 53));
    exponent -= 53;
    (exponent >= 0 ? fmpz_mul_2exp : fmpz_fdiv_q_2exp)(raw(result), raw(result),
                                                       static_cast<ulong>(std::abs(exponent)));
    return result;
}

DeterminantBound with_crude_inverse(Integer value, std::size_t order, std::size_t bits) {
    const std::size_t adjugate_bits = cramer_bounds(order, bits, 0).numerator_bits + std::bit_width(order);
    const slong inverse_bits = static_cast<slong>(adjugate_bits) - static_cast<slong>(bit_length(value)) + 1;
    return {std::move(value), inverse_bits};
}

Scaling::Scaling(const Operand& a, Context& context) : rows(a.rows()), cols(a.cols()) {
    // Each line in turn takes the least shift that the other side allows. Which side goes first can matter a great
    // deal.
    const Indices held = a.division().lines();
    Grid<std::int32_t> lengths(held.size(), cols.size());
    parallel_for(context, held.size(), 4 * rate::scalar_update * real(cols.size()), [&](std::size_t i) {
        std::vector<Integer> room;
        std::ranges::transform(a.entries().own_row(i, room), lengths.row(i),
                               [](const Integer& x) { return static_cast<std::int32_t>(bit_length(x)); });
    });
    const auto longest = static_cast<slong>(a.bits());
    const auto fit = [&](bool fits_rows) {
        std::vector<slong>& shifts = fits_rows ? rows : cols;
        std::ranges::fill(shifts, fits_rows ? 0 : -longest);
        const double nanoseconds = rate::scalar_update * real(fits_rows ? cols.size() : held.size());
        parallel_ranges(context, fits_rows ? held.size() : cols.size(), nanoseconds,
                        [&](std::size_t begin, std::size_t end) {
                            for (std::size_t i = fits_rows ? begin : 0; i < (fits_rows ? end : held.size()); ++i) {
                                for (std::size_t j = fits_rows ? 0 : begin; j < (fits_rows ? cols.size() : end); ++j) {
                                    slong& own = fits_rows ? rows[held[i]] : cols[j];
                                    if (lengths(i, j) != 0)
                                        own = std::max(own, lengths(i, j) - (fits_rows ? cols[j] : rows[held[i]]));
                                }
                            }
                        });
        a.division().join(std::span(shifts), std::ranges::max);
    };
    fit(true);
    fit(false);
    Scaling rows_first = *this;
    std::ranges::fill(rows, longest);
    fit(false);
    fit(true);
    if (rows_first.determinant_bits() <= determinant_bits()) *this = std::move(rows_first);
}

slong Scaling::determinant_bits() const {
    return std::reduce(rows.begin(), rows.end()) + std::reduce(cols.begin(), cols.end());
}
slong Scaling::inverse_bits() const { return -std::ranges::min(rows) - std::ranges::min(cols); }

DeterminantBound bound_from_gram(Grid<double> h, const Division& rows, double roundoffs, slong exponent,
                                 Context& context) {
    const std::size_t n = rows.count();
    const Indices held = rows.lines();
    const double delta = shift_factor * real(n) * (real(n) + 6 + roundoffs) * roundoff;
    std::vector<double> factors(n);
    for (std::size_t k = 0; k < held.size(); ++k) {
        SMITH_ASSERT(h(k, held[k]) >= 0.25 || h(k, held[k]) == 0);
        factors[held[k]] = std::sqrt(h(k, held[k]) *= 1 + delta);
    }
    // Should the factorisation break down, the lengths of the rows give Hadamard's bound.
    if (cholesky(h.view(), rows, least_bound_pivot, context)) {
        for (std::size_t k = 0; k < held.size(); ++k) factors[held[k]] = h(k, held[k]);
    }
    rows.join(std::span(factors), std::plus());
    return {product_rounded_up(factors, exponent), inverse_bits_when_tight(delta)};
}

DeterminantBound determinant_bound(const Operand& a, Context& context) {
    const Phase phase(context, "determinant bound");
    return load_or_compute(context, Record(context, {"determinant bound", 1}, a, kernel_name(context)),
                           [&] { return compute_bound(a, context); });
}

}  // namespace smith::detail
