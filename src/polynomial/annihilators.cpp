#include "polynomial/annihilators.hpp"

#include <cmath>

#include "arith/product.hpp"
#include "base/fmpz.hpp"
#include "drivers/invariants.hpp"
#include "polynomial/factoring.hpp"
#include "runtime/storage.hpp"

namespace smith::detail {

// By the method of Paterson and Stockmeyer: Horner's rule in a power of the numerator B.
Matrix value_at_matrix(const Polynomial& f, const RationalMatrix& a, Context& context) {
    const std::size_t n = a.numerator.rows();
    const auto degree = static_cast<std::size_t>(f.degree());
    const auto stride = static_cast<std::size_t>(std::sqrt(static_cast<double>(degree))) + 1;
    std::vector<Matrix> powers{Matrix::identity(n), a.numerator};
    Reservation held = context.hold(0);
    while (powers.size() <= std::min(stride, degree)) {
        context.require_memory(stored_bytes(powers.back()), "the powers of the matrix");
        powers.push_back(multiply(powers.back(), a.numerator, context));
        held.resize(held.bytes() + stored_bytes(powers.back()));
    }
    Matrix value(n, n);
    Integer scale = 1;
    for (std::size_t k = degree + 1; k-- > 0; scale *= a.denominator) {
        if (k != degree && k % stride == stride - 1) value = multiply(value, powers[stride], context);
        if (std::cmp_less(k, f.lowest_power())) continue;
        const Integer c = scale * f.numerators()[k - static_cast<std::size_t>(f.lowest_power())];
        for (std::size_t e = 0; e < n * n; ++e) add_product(value.entries()[e], c, powers[k % stride].entries()[e]);
        context.poll();
    }
    return value;
}

// Row k starts as B^k e, followed by the coefficients of (denominator x)^k. Elimination without fractions clears the
// first part of the last row.
std::optional<Polynomial> cyclic_annihilator(const RationalMatrix& a, const Integer& p) {
    const std::size_t n = a.numerator.rows();
    const auto settle = [&](Integer& x, const Integer& divisor) {
        p == 0 ? fmpz_divexact(raw(x), raw(x), raw(divisor)) : reduce(x, p);
    };
    Matrix rows(n + 1, 2 * n + 1);
    rows(0, 0) = rows(0, n) = 1;
    for (std::size_t k = 1; k <= n; ++k) {
        for (std::size_t i = 0; i < n; ++i) {
            for (std::size_t j = 0; j < n; ++j) add_product(rows(k, i), a.numerator(i, j), rows(k - 1, j));
            settle(rows(k, i), 1);
        }
        settle(rows(k, n + k) = rows(k - 1, n + k - 1) * a.denominator, 1);
    }
    for (std::size_t k = 0; k < n; ++k) {
        if (is_zero(rows(k, k))) return std::nullopt;
        for (std::size_t i = k + 1; i <= n; ++i) {
            for (std::size_t j = k + 1; j <= n + i; ++j) {
                sub_product(rows(i, j) *= rows(k, k), rows(i, k), rows(k, j));
                settle(rows(i, j), k == 0 ? 1 : rows(k - 1, k - 1));
            }
        }
    }
    std::vector<Integer> coefficients(rows.row(n).begin() + static_cast<std::ptrdiff_t>(n), rows.row(n).end());
    if (p == 0) return Polynomial::from_coefficients(std::move(coefficients), rows(n, 2 * n));
    const Integer inverse = inverse_mod(rows(n, 2 * n), p);
    for (Integer& c : coefficients) reduce(c *= inverse, p);
    return Polynomial::from_coefficients(std::move(coefficients));
}

// If the last factor vanishes at A, the characteristic polynomial has no other irreducibles. If these stay coprime
// modulo p, each has the candidate's multiplicity. The ranks of its powers then say how that is shared.
bool is_confirmed_by_ranks(const FactorChain& candidate, const RationalMatrix& a, const Integer& p, Context& context) {
    const Phase phase(context, "minimal polynomial");
    const PolynomialDomain rationals(0), residues(p);
    const std::vector<Polynomial> factors = candidate.torsion(rationals);
    const Matrix value = value_at_matrix(factors.back(), a, context);
    if (!std::ranges::all_of(value.entries(), [](const Integer& x) { return is_zero(x); })) return false;
    Polynomial earlier = 1;
    for (const auto& [g, exponent] : factor_polynomial(factors.back(), rationals)) {
        if (residues.gcd(earlier, residues.element(g)) != 1) return false;
        earlier = residues.product(earlier, residues.element(g));
        std::size_t rank = candidate.rank;
        for (std::size_t k = 1; k < exponent; ++k) {
            const Polynomial power = rationals.power(g, k);
            const auto is_spared = [&](const Polynomial& f) { return !rationals.divides(power, f); };
            const auto count =
                static_cast<std::size_t>(factors.end() - std::ranges::partition_point(factors, is_spared));
            // A rank over Q is at least that modulo p, and falls by the degree of g or more until the exponent.
            if (k == 1 && count == 1) break;
            rank -= count * static_cast<std::size_t>(g.degree());
            if (compute_rank(value_at_matrix(power, a, context), context) != rank) return false;
        }
    }
    context.record_proof("the minimal polynomial at the matrix, and ranks");
    return true;
}

bool is_cheap_to_confirm(const FactorChain& image) {
    // Degree d takes 2 sqrt(d) products and at most d ranks, with entries d times as long as those of A. The bound
    // takes a few products for each word of n such entries.
    double degree = 0;
    for (const FactorChain::Step& step : image.steps) degree += static_cast<double>(step.quotient.degree());
    return degree * degree <= 4 * static_cast<double>(image.rank);
}

}  // namespace smith::detail
