// Before step k of Bareiss's elimination the entries left are minors of order k + 1, and so multiples of
// s_1 ... s_(k+1). The gcd of a few is usually tiny, and the Smith form modulo it gives the factors.
#include "massager/direct.hpp"

#include <algorithm>

#include "core/flint_matrix.hpp"
#include "massager/basis.hpp"

namespace smith::detail {
namespace {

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

/// Brings a nonzero entry to (k, k), if there is one. Returns the sign of the swaps, or 0.
int choose_pivot(Matrix& work, std::size_t k, Minors& minors) {
    for (std::size_t j = k; j < work.cols(); ++j) {
        for (std::size_t i = k; i < work.rows(); ++i) {
            if (is_zero(work(i, j))) continue;
            if (i != k) std::swap_ranges(work.row(i).begin(), work.row(i).end(), work.row(k).begin());
            for (std::size_t row = 0; j != k && row < work.rows(); ++row) std::swap(work(row, j), work(row, k));
            std::swap(minors.rows[i], minors.rows[k]);
            std::swap(minors.cols[j], minors.cols[k]);
            return (i != k) == (j != k) ? 1 : -1;
        }
    }
    return 0;
}

/// The gcd of g and the minors left in row and column k, which later steps do not touch.
Integer gcd_of_minors(const Matrix& work, std::size_t k, Integer g) {
    for (std::size_t j = k; j < work.cols() && g != 1; ++j) fmpz_gcd(raw(g), raw(g), raw(work(k, j)));
    for (std::size_t i = k + 1; i < work.rows() && g != 1; ++i) fmpz_gcd(raw(g), raw(g), raw(work(i, k)));
    return g;
}

}  // namespace

Minors fraction_free_minors(const Matrix& a, Context& context) {
    context.record_proof("exact elimination");
    Minors minors{0, index_range(0, a.rows()), index_range(0, a.cols()), 0, 1};
    Matrix work = a;
    const Integer one = 1;
    const Integer* previous = &one;
    Integer scratch;
    int parity = 1;
    std::size_t& k = minors.rank;
    while (const int swap_sign = choose_pivot(work, k, minors)) {
        parity *= swap_sign;
        for (std::size_t i = k + 1; i < work.rows(); ++i) {
            context.poll();
            for (std::size_t j = k + 1; j < work.cols(); ++j) {
                cross_eliminate(work(i, j), work(k, k), work(i, k), work(k, j), *previous, scratch);
            }
        }
        previous = &work(k, k);
        ++k;
    }
    if (k == a.rows() && k == a.cols()) {
        minors.determinant = parity > 0 ? *previous : -*previous;
        if (k >= 2) minors.multiple = gcd_of_minors(work, k - 2, minors.determinant);
    } else if (k != 0) {
        minors.multiple = gcd_of_minors(work, k - 1, 0);
    }
    return minors;
}

std::vector<Integer> direct_torsion(const Matrix& a, const Minors& minors, Context& context) {
    const bool is_nonsingular = !is_zero(minors.determinant);
    std::vector<Integer> torsion;
    if (minors.multiple != 1) {
        // Modulo g the row with the factor s has order g / gcd(s, g).
        torsion = modular_smith_orders(a, minors.multiple, context);
        torsion.resize(minors.rank - (is_nonsingular ? 1 : 0), 1);
        for (Integer& factor : torsion) factor = exact_quotient(minors.multiple, factor);
    }
    if (is_nonsingular) torsion.push_back(exact_quotient(abs(minors.determinant), product(torsion)));
    std::erase(torsion, 1);
    return torsion;
}

std::optional<Massager> direct_massager(const Matrix& a, Context& context) {
    context.record_proof("exact elimination");
    FlintMatrix inverse(a.rows(), a.rows());
    Integer s;
    if (fmpz_mat_inv(inverse.get(), raw(s), FlintView(a).get()) == 0) return std::nullopt;
    return assemble_massager(modular_smith(inverse.take().transposed(), abs(s), false, context), a.rows(), context);
}

}  // namespace smith::detail
