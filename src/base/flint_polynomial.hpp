// FLINT's polynomials with RAII. Each is made from f / x^shift, which must have no negative power.
#pragma once

#include "base/fmpz.hpp"
// After base/fmpz.hpp, which includes GMP first.
#include <flint/fmpq_poly.h>
#include <flint/fmpz_mod.h>
#include <flint/fmpz_mod_poly.h>
#include <flint/fmpz_poly.h>
#include <flint/nmod.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_vec.h>

#include <vector>

#include "smith/polynomial.hpp"

namespace smith::detail {

/// The sum of coefficients[k] x^(shift + k).
inline Polynomial polynomial_of(const fmpz* coefficients, slong length, Integer denominator = 1,
                                std::int64_t shift = 0) {
    const auto* first = reinterpret_cast<const Integer*>(coefficients);
    return Polynomial::from_coefficients({first, first + length}, std::move(denominator), shift);
}

inline Polynomial polynomial_of(const nmod_poly_struct* f) {
    return Polynomial::from_coefficients({f->coeffs, f->coeffs + f->length});
}

/// Calls set(power - shift, numerator) from the highest power down, so that FLINT allocates once.
template <class Set>
void for_each_numerator(const Polynomial& f, std::int64_t shift, Set set) {
    for (slong k = std::ssize(f.numerators()); k-- > 0;)
        set(k + f.lowest_power() - shift, raw(f.numerators()[static_cast<std::size_t>(k)]));
}

/// Of the numerators alone.
class FlintIntegerPolynomial {
public:
    explicit FlintIntegerPolynomial(const Polynomial& f = {}, std::int64_t shift = 0) {
        fmpz_poly_init(&value_);
        for_each_numerator(f, shift, [&](slong k, const fmpz* c) { fmpz_poly_set_coeff_fmpz(&value_, k, c); });
    }
    FlintIntegerPolynomial(const FlintIntegerPolynomial&) = delete;
    FlintIntegerPolynomial& operator=(const FlintIntegerPolynomial&) = delete;
    ~FlintIntegerPolynomial() { fmpz_poly_clear(&value_); }

    [[nodiscard]] fmpz_poly_struct* get() { return &value_; }
    [[nodiscard]] Polynomial value() const { return polynomial_of(value_.coeffs, value_.length); }

private:
    fmpz_poly_struct value_{};
};

class FlintRationalPolynomial {
public:
    explicit FlintRationalPolynomial(const Polynomial& f = {}, std::int64_t shift = 0) {
        const slong length = f.is_zero() ? 0 : f.degree() - shift + 1;
        fmpq_poly_init2(&value_, length);
        for_each_numerator(f, shift, [&](slong k, const fmpz* c) { fmpz_set(value_.coeffs + k, c); });
        fmpz_set(value_.den, raw(f.denominator()));
        value_.length = length;
    }
    FlintRationalPolynomial(const FlintRationalPolynomial&) = delete;
    FlintRationalPolynomial& operator=(const FlintRationalPolynomial&) = delete;
    ~FlintRationalPolynomial() { fmpq_poly_clear(&value_); }

    [[nodiscard]] fmpq_poly_struct* get() { return &value_; }
    [[nodiscard]] Polynomial value() const {
        return polynomial_of(value_.coeffs, value_.length, *reinterpret_cast<const Integer*>(value_.den));
    }

private:
    fmpq_poly_struct value_{};
};

/// Modulo a prime that fits a word, for an f that is reduced.
class FlintWordPolynomial {
public:
    explicit FlintWordPolynomial(const Integer& p, const Polynomial& f = {}, std::int64_t shift = 0) {
        nmod_poly_init(&value_, fmpz_get_ui(raw(p)));
        for_each_numerator(f, shift,
                           [&](slong k, const fmpz* c) { nmod_poly_set_coeff_ui(&value_, k, fmpz_get_ui(c)); });
    }
    FlintWordPolynomial(const FlintWordPolynomial&) = delete;
    FlintWordPolynomial& operator=(const FlintWordPolynomial&) = delete;
    ~FlintWordPolynomial() { nmod_poly_clear(&value_); }

    [[nodiscard]] nmod_poly_struct* get() { return &value_; }
    [[nodiscard]] Polynomial value() const { return polynomial_of(&value_); }

private:
    nmod_poly_struct value_{};
};

/// Modulo any prime, for an f with no denominator.
class FlintResiduePolynomial {
public:
    explicit FlintResiduePolynomial(const Integer& p, const Polynomial& f = {}, std::int64_t shift = 0) {
        fmpz_mod_ctx_init(&field_, raw(p));
        fmpz_mod_poly_init(&value_, &field_);
        for_each_numerator(f, shift,
                           [&](slong k, const fmpz* c) { fmpz_mod_poly_set_coeff_fmpz(&value_, k, c, &field_); });
    }
    FlintResiduePolynomial(const FlintResiduePolynomial&) = delete;
    FlintResiduePolynomial& operator=(const FlintResiduePolynomial&) = delete;
    ~FlintResiduePolynomial() {
        fmpz_mod_poly_clear(&value_, &field_);
        fmpz_mod_ctx_clear(&field_);
    }

    [[nodiscard]] fmpz_mod_poly_struct* get() { return &value_; }
    [[nodiscard]] const fmpz_mod_ctx_struct* field() const { return &field_; }
    [[nodiscard]] Polynomial value() const { return polynomial_of(value_.coeffs, value_.length); }

private:
    fmpz_mod_ctx_struct field_{};
    fmpz_mod_poly_struct value_{};
};

}  // namespace smith::detail
