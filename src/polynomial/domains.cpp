#include "polynomial/domains.hpp"

#include <algorithm>

#include "base/flint_polynomial.hpp"
#include "base/polynomials.hpp"

namespace smith::detail {
namespace {

/// Residues below 2^62 are plain words, which FLINT's nmod functions take in place.
bool has_word_residues(const Integer& p) { return p != 0 && is_small(p); }
const ulong* words_of(const Polynomial& f) { return reinterpret_cast<const ulong*>(f.numerators().data()); }
ulong* words_of(std::vector<Integer>& residues) { return reinterpret_cast<ulong*>(residues.data()); }

/// f + sign q g, for q and g that are not zero.
Polynomial add_word_product(const Polynomial& f, int sign, const Polynomial& q, const Polynomial& g, const Integer& p) {
    if (q.numerators().size() > g.numerators().size()) return add_word_product(f, sign, g, q, p);
    nmod_t field;
    nmod_init(&field, fmpz_get_ui(raw(p)));
    const std::int64_t start = q.lowest_power() + g.lowest_power();
    const std::int64_t top = q.degree() + g.degree();
    const std::int64_t lowest = f.is_zero() ? start : std::min(start, f.lowest_power());
    std::vector<Integer> sum(static_cast<std::size_t>((f.is_zero() ? top : std::max(top, f.degree())) - lowest + 1));
    ulong* const product = words_of(sum) + (start - lowest);
    _nmod_poly_mul(product, words_of(g), std::ssize(g.numerators()), words_of(q), std::ssize(q.numerators()), field);
    if (sign < 0) _nmod_vec_neg(product, product, top - start + 1, field);
    if (!f.is_zero()) {
        ulong* const place = words_of(sum) + (f.lowest_power() - lowest);
        _nmod_vec_add(place, place, words_of(f), std::ssize(f.numerators()), field);
    }
    return Polynomial::from_coefficients(std::move(sum), 1, lowest);
}

}  // namespace

Polynomial PolynomialDomain::element(Polynomial f) const { return residues_of(std::move(f), p_).value(); }

Polynomial PolynomialDomain::quotient(const Polynomial& f, const Polynomial& g) const {
    if (f.is_zero() || size(f) < size(g)) return {};
    if (size(g) == 0) return product(f, inverse(g));
    const std::int64_t f_shift = unit_power(f), g_shift = unit_power(g);
    if (p_ == 0) {
        FlintRationalPolynomial a(f, f_shift), b(g, g_shift), q;
        fmpq_poly_div(q.get(), a.get(), b.get());
        return shifted(q.value(), f_shift - g_shift);
    }
    if (has_word_residues(p_)) {
        FlintWordPolynomial a(p_, f, f_shift), b(p_, g, g_shift), q(p_);
        nmod_poly_div(q.get(), a.get(), b.get());
        return shifted(q.value(), f_shift - g_shift);
    }
    FlintResiduePolynomial a(p_, f, f_shift), b(p_, g, g_shift), q(p_), rest(p_);
    fmpz_mod_poly_divrem(q.get(), rest.get(), a.get(), b.get(), a.field());
    return shifted(q.value(), f_shift - g_shift);
}

bool PolynomialDomain::subtract_product(Polynomial& f, const Polynomial& q, const Polynomial& g) const {
    if (q.is_zero() || g.is_zero()) return true;
    f = has_word_residues(p_) ? add_word_product(f, -1, q, g, p_) : element(f - q * g);
    return true;
}

Polynomial PolynomialDomain::product(const Polynomial& f, const Polynomial& g) const {
    if (f.is_zero() || g.is_zero()) return {};
    return has_word_residues(p_) ? add_word_product({}, 1, f, g, p_) : element(f * g);
}

Polynomial PolynomialDomain::power(const Polynomial& f, std::size_t exponent) const {
    if (exponent <= 1) return exponent == 0 ? 1 : f;
    const Polynomial half = power(f, exponent / 2);
    const Polynomial square = product(half, half);
    return exponent % 2 == 0 ? square : product(square, f);
}

bool PolynomialDomain::divides(const Polynomial& g, Polynomial f) const {
    if (size(g) == 0) return true;
    subtract_product(f, quotient(f, g), g);
    return f.is_zero();
}

Polynomial PolynomialDomain::unit_of(const Polynomial& f) const {
    return f.is_zero() ? 1 : Polynomial::from_coefficients({f.numerators().back()}, f.denominator(), unit_power(f));
}

Polynomial PolynomialDomain::inverse(const Polynomial& unit) const { return element(reciprocal_of_term(unit)); }

Polynomial PolynomialDomain::content(std::span<const Polynomial> line) const {
    if (p_ != 0) return 1;
    Integer numerator = 0, denominator = 1;
    for (const Polynomial& f : line) {
        if (f.is_zero()) continue;
        numerator = shared_content(numerator == 0 ? abs(f.numerators().front()) : numerator, f.numerators());
        if (f.denominator() != 1) denominator = lcm(denominator, f.denominator());
    }
    return numerator == 0 ? 1 : Polynomial::from_coefficients({numerator}, denominator);
}

Polynomial PolynomialDomain::gcd(const Polynomial& f, const Polynomial& g) const {
    if (p_ == 0) {
        FlintIntegerPolynomial a(f, unit_power(f)), b(g, unit_power(g)), d;
        fmpz_poly_gcd(d.get(), a.get(), b.get());
        return canonical(d.value());
    }
    if (has_word_residues(p_)) {
        FlintWordPolynomial a(p_, f, unit_power(f)), b(p_, g, unit_power(g)), d(p_);
        nmod_poly_gcd(d.get(), a.get(), b.get());
        return d.value();
    }
    FlintResiduePolynomial a(p_, f, unit_power(f)), b(p_, g, unit_power(g)), d(p_);
    fmpz_mod_poly_gcd(d.get(), a.get(), b.get(), a.field());
    return d.value();
}

PolynomialDomain::Bezout PolynomialDomain::bezout(const Polynomial& f, const Polynomial& g) const {
    const auto result = [&](const auto& d, const auto& s, const auto& t) {
        return Bezout{d.value(), shifted(s.value(), -unit_power(f)), shifted(t.value(), -unit_power(g))};
    };
    if (p_ == 0) {
        FlintRationalPolynomial a(f, unit_power(f)), b(g, unit_power(g)), d, s, t;
        fmpq_poly_xgcd(d.get(), s.get(), t.get(), a.get(), b.get());
        return result(d, s, t);
    }
    FlintResiduePolynomial a(p_, f, unit_power(f)), b(p_, g, unit_power(g)), d(p_), s(p_), t(p_);
    fmpz_mod_poly_xgcd(d.get(), s.get(), t.get(), a.get(), b.get(), a.field());
    return result(d, s, t);
}

}  // namespace smith::detail
