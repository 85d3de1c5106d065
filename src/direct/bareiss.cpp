// Step k replaces each a_ij past the pivot by (a_ij a_kk - a_ik a_kj) / a_(k-1)(k-1). By Sylvester's identity that is
// the leading minor of order k + 1 bordered by row i and column j, so the division is exact. So are those of the back
// substitution for det A times the solution, by Cramer's rule.
#include "direct/bareiss.hpp"

#include <algorithm>

#include "arith/entries.hpp"
#include "backend/parallel.hpp"
#include "base/fmpz.hpp"
#include "cost/model.hpp"

namespace smith::detail {
namespace {

constexpr std::size_t shared_bits = 256;

/// x = (x pivot - left top) / previous
void cross_eliminate(Integer& x, const Integer& pivot, const Integer& left, const Integer& top, const Integer& previous,
                     Integer& scratch) {
    if (is_small(x) && is_small(pivot) && is_small(left) && is_small(top) && is_small(previous)) {
        const __int128_t cross = __int128_t{*raw(x)} * *raw(pivot) - __int128_t{*raw(left)} * *raw(top);
        const __int128_t quotient = cross == static_cast<slong>(cross) && cross != WORD_MIN
                                        ? static_cast<slong>(cross) / *raw(previous)
                                        : cross / *raw(previous);
        if (quotient >= COEFF_MIN && quotient <= COEFF_MAX) {
            *raw(x) = static_cast<slong>(quotient);
        } else {
            fmpz_set_signed_uiui(raw(x), static_cast<ulong>(quotient >> 64), static_cast<ulong>(quotient));
        }
        return;
    }
    fmpz_mul(raw(scratch), raw(x), raw(pivot));
    sub_product(scratch, left, top);
    fmpz_divexact(raw(x), raw(scratch), raw(previous));
}

/// Brings a nonzero entry of the columns that the block lists to (k, k). Returns the sign of the swaps, or 0 if there
/// is none.
int choose_pivot(Matrix& work, std::size_t k, RankBlock& order) {
    for (std::size_t j = k; j < order.cols.size(); ++j) {
        for (std::size_t i = k; i < work.rows(); ++i) {
            if (is_zero(work(i, j))) continue;
            if (i != k) std::ranges::swap_ranges(work.row(i), work.row(k));
            for (std::size_t row = 0; j != k && row < work.rows(); ++row) std::swap(work(row, j), work(row, k));
            std::swap(order.rows[i], order.rows[k]);
            std::swap(order.cols[j], order.cols[k]);
            return (i != k) == (j != k) ? 1 : -1;
        }
    }
    return 0;
}

/// The columns from `cols` on take the same steps, but give no pivot.
Triangularised triangularise_columns(Matrix work, std::size_t cols, Context& context) {
    RankBlock order{index_range(0, work.rows()), index_range(0, cols)};
    const Integer one = 1;
    const Integer* previous = &one;
    int parity = 1;
    std::size_t k = 0;
    for (;; previous = &work(k, k), ++k) {
        const int swap_sign = choose_pivot(work, k, order);
        if (swap_sign == 0) break;
        parity *= swap_sign;
        const std::size_t width = work.cols() - k - 1;
        const std::size_t bits = bit_length(work(k, k));
        // Threads would spend longer handing short integers to each other than working on them.
        const double nanoseconds =
            bits < shared_bits ? rate::scalar_update : bareiss_products * integer_product(bits, bits);
        parallel_ranges(context, (work.rows() - k - 1) * width, nanoseconds, [&](std::size_t begin, std::size_t end) {
            Integer scratch;
            for (std::size_t i = k + 1 + begin / width, j = k + 1 + begin % width; begin != end; ++begin) {
                cross_eliminate(work(i, j), work(k, k), work(i, k), work(k, j), *previous, scratch);
                if (++j == work.cols()) j = k + 1, ++i;
            }
        });
    }
    Integer determinant = k != work.rows() || k != cols ? 0 : parity > 0 ? *previous : -*previous;
    order.rows.resize(k);
    order.cols.resize(k);
    return {std::move(order), std::move(work), std::move(determinant)};
}

}  // namespace

Triangularised triangularise(Matrix a, Context& context) {
    const std::size_t cols = a.cols();
    return triangularise_columns(std::move(a), cols, context);
}

std::optional<RationalMatrix> fraction_free_solve(const Matrix& a, const Matrix& b, Context& context) {
    const std::size_t n = a.rows();
    Matrix both(n, n + b.cols());
    for (std::size_t i = 0; i < n; ++i)
        std::ranges::copy(b.row(i), std::ranges::copy(a.row(i), both.row(i).begin()).out);
    Triangularised reduced = triangularise_columns(std::move(both), n, context);
    const Integer& determinant = reduced.determinant;
    if (is_zero(determinant)) return std::nullopt;
    Matrix& t = reduced.minors;
    Matrix x(n, b.cols());
    const double nanoseconds = integer_product(bit_length(determinant), bit_length(determinant) / 2);
    parallel_for(context, b.cols(), static_cast<double>(n * (n + 1)) * nanoseconds / 2, [&](std::size_t j) {
        for (std::size_t i = n; i-- > 0;) {
            Integer& entry = x(i, j) = std::move(t(i, n + j));
            if (i == n - 1) {
                if (t(i, i) != determinant) entry = -entry;
                continue;
            }
            entry *= determinant;
            for (std::size_t k = i + 1; k < n; ++k) sub_product(entry, t(i, k), x(k, j));
            fmpz_divexact(raw(entry), raw(entry), raw(t(i, i)));
        }
    });
    // A nonsingular matrix has a pivot in each column in its turn, so no columns were swapped.
    return in_lowest_terms(std::move(x), determinant, context);
}

}  // namespace smith::detail
