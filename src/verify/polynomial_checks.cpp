// U A V = S over a polynomial ring, by FLINT's products and determinants over Z[x], reduced modulo p afterwards.
#include "verify/polynomial_checks.hpp"

#include <algorithm>

#include "base/flint_polynomial.hpp"
// After base/flint_polynomial.hpp, which includes GMP first.
#include <flint/fmpz_poly_mat.h>
#include <flint/nmod_poly_mat.h>

#include "base/polynomials.hpp"
#include "smith/error.hpp"

namespace smith::detail::exact {
namespace {

/// A matrix over Z[x] in FLINT's type, whose row i is that of a given matrix divided by a term, unit(i).
class IntegralRows {
public:
    IntegralRows(std::size_t rows, std::size_t cols) {
        fmpz_poly_mat_init(&matrix_, static_cast<slong>(rows), static_cast<slong>(cols));
    }
    explicit IntegralRows(const PolynomialMatrix& a) : IntegralRows(a.rows(), a.cols()) {
        for (std::size_t i = 0; i < a.rows(); ++i) {
            Integer denominator = 1;
            std::int64_t lowest = 0;
            for (std::size_t j = 0; j < a.cols(); ++j) {
                denominator = lcm(denominator, a(i, j).denominator());
                lowest = std::min(lowest, a(i, j).lowest_power());
            }
            units_.push_back(Polynomial::from_coefficients({1}, denominator, lowest));
            for (std::size_t j = 0; j < a.cols(); ++j)
                fmpz_poly_swap(entry(i, j), FlintIntegerPolynomial(a(i, j) * denominator, lowest).get());
        }
    }
    IntegralRows(const IntegralRows&) = delete;
    IntegralRows& operator=(const IntegralRows&) = delete;
    ~IntegralRows() { fmpz_poly_mat_clear(&matrix_); }

    [[nodiscard]] fmpz_poly_mat_struct* get() { return &matrix_; }
    [[nodiscard]] fmpz_poly_struct* entry(std::size_t i, std::size_t j) {
        return fmpz_poly_mat_entry(&matrix_, static_cast<slong>(i), static_cast<slong>(j));
    }
    [[nodiscard]] const Polynomial& unit(std::size_t i) const { return units_[i]; }

private:
    fmpz_poly_mat_struct matrix_{};
    std::vector<Polynomial> units_;
};

class PolynomialChecker {
public:
    PolynomialChecker(const PolynomialRing& ring, Context& context)
        : p_(ring.characteristic()), is_laurent_(ring.is_laurent()), context_(context) {}

    [[nodiscard]] PolynomialMatrix reduced(PolynomialMatrix a) const {
        for (Polynomial& f : a.entries()) f = detail::residues_of(std::move(f), p_).value();
        return a;
    }

    [[nodiscard]] PolynomialMatrix times(const PolynomialMatrix& a, const PolynomialMatrix& b) const {
        context_.require_memory(2 * (stored_bytes(a.entries()) + stored_bytes(b.entries())), "the check");
        PolynomialMatrix product(a.rows(), b.cols());
        if (product.entries().empty() || a.cols() == 0) return product;
        IntegralRows left(a), columns(b.transposed());
        for (std::size_t i = 0; i < a.rows(); ++i) {
            for (std::size_t j = 0; j < b.cols(); ++j) {
                FlintIntegerPolynomial sum, term;
                for (std::size_t k = 0; k < a.cols(); ++k) {
                    fmpz_poly_mul(term.get(), left.entry(i, k), columns.entry(j, k));
                    fmpz_poly_add(sum.get(), sum.get(), term.get());
                }
                product(i, j) = sum.value() * (left.unit(i) * columns.unit(j));
                context_.poll();
            }
        }
        return reduced(std::move(product));
    }

    /// The degree of the determinant, less its lowest power in a Laurent ring, so 0 for a unit. Empty if it is zero.
    [[nodiscard]] std::optional<std::int64_t> determinant_size(const PolynomialMatrix& a) const {
        IntegralRows integral(a);
        const Polynomial det =
            p_ != 0 && is_small(p_) ? word_determinant(integral, a.rows()) : whole_determinant(integral);
        context_.poll();
        return det.is_zero() ? std::nullopt : std::optional(size(det));
    }

    [[nodiscard]] std::int64_t size(const Polynomial& f) const {
        return f.degree() - (is_laurent_ ? f.lowest_power() : 0);
    }

    [[nodiscard]] bool is_canonical(const Polynomial& f) const {
        return f.is_zero() || (f.numerators().back() == f.denominator() && (!is_laurent_ || f.lowest_power() == 0));
    }

    /// For canonical polynomials.
    [[nodiscard]] bool is_divisor(const Polynomial& g, const Polynomial& f) const {
        if (f.is_zero() || g.is_zero()) return f.is_zero();
        if (p_ == 0) {
            FlintRationalPolynomial rest;
            fmpq_poly_rem(rest.get(), FlintRationalPolynomial(f).get(), FlintRationalPolynomial(g).get());
            return rest.value().is_zero();
        }
        FlintResiduePolynomial rest(p_);
        fmpz_mod_poly_rem(rest.get(), FlintResiduePolynomial(p_, f).get(), FlintResiduePolynomial(p_, g).get(),
                          rest.field());
        return rest.value().is_zero();
    }

private:
    [[nodiscard]] Polynomial whole_determinant(IntegralRows& a) const {
        FlintIntegerPolynomial det;
        fmpz_poly_mat_det(det.get(), a.get());
        return detail::residues_of(det.value(), p_).value();
    }

    [[nodiscard]] Polynomial word_determinant(IntegralRows& a, std::size_t order) const {
        FlintWordPolynomial det(p_);
        nmod_poly_mat_struct words;
        nmod_poly_mat_init(&words, static_cast<slong>(order), static_cast<slong>(order), fmpz_get_ui(raw(p_)));
        for (std::size_t i = 0; i < order; ++i) {
            for (std::size_t j = 0; j < order; ++j)
                fmpz_poly_get_nmod_poly(nmod_poly_mat_entry(&words, static_cast<slong>(i), static_cast<slong>(j)),
                                        a.entry(i, j));
        }
        nmod_poly_mat_det(det.get(), &words);
        nmod_poly_mat_clear(&words);
        return det.value();
    }

    Integer p_;
    bool is_laurent_;
    Context& context_;
};

PolynomialMatrix polynomial_diagonal(std::span<const Polynomial> entries, std::size_t rows, std::size_t cols) {
    PolynomialMatrix diagonal(rows, cols);
    for (std::size_t i = 0; i < entries.size(); ++i) diagonal(i, i) = entries[i];
    return diagonal;
}

/// The first fault in the shapes or the entries.
std::string misfit_of(const PolynomialMatrix& a, const PolynomialTransform& claim, const PolynomialRing& ring) {
    if (claim.S.size() != std::min(a.rows(), a.cols()))
        return "S has " + std::to_string(claim.S.size()) + " entries, but A is " + shape_text(a);
    if (!(claim.U || claim.Uinv) || !(claim.V || claim.Vinv)) return "the check needs U or Uinv, and V or Vinv";
    try {
        require_in_ring({claim.S.size(), 1, claim.S}, ring, "S");
        for (const auto& [name, wanted, matrix] : polynomial_multipliers) {
            const std::optional<PolynomialMatrix>& x = claim.*matrix;
            if (!x) continue;
            const std::size_t order = name[0] == 'U' ? a.rows() : a.cols();
            if (x->rows() != order || x->cols() != order)
                return name + (" is " + shape_text(*x) + ", but A is " + shape_text(a));
            require_in_ring(*x, ring, name);
        }
    } catch (const InputError& error) {
        return error.what();
    }
    return "";
}

}  // namespace

Verdict polynomial_verdict(const PolynomialMatrix& given, const PolynomialTransform& claim, const PolynomialRing& ring,
                           Context& context) {
    if (std::string misfit = misfit_of(given, claim, ring); !misfit.empty()) return {std::move(misfit)};
    const Phase phase(context, "checking");
    const PolynomialChecker checker(ring, context);
    const PolynomialMatrix a = checker.reduced(given);
    const PolynomialMatrix s = checker.reduced(polynomial_diagonal(claim.S, a.rows(), a.cols()));
    std::int64_t total_size = 0;
    for (std::size_t i = 0; i < claim.S.size(); ++i) {
        const std::string name = "entry " + std::to_string(i + 1) + " of S";
        if (!checker.is_canonical(s(i, i)))
            return {name + (ring.is_laurent() ? " is not monic with a nonzero constant term" : " is not monic")};
        if (i != 0 && !checker.is_divisor(s(i - 1, i - 1), s(i, i)))
            return {name + " is no multiple of the one before"};
        total_size += checker.size(s(i, i));
    }

    PolynomialMatrix left = claim.U ? checker.times(*claim.U, a) : a;
    if (claim.V) left = checker.times(left, *claim.V);
    PolynomialMatrix right = !claim.U && claim.Uinv ? checker.times(*claim.Uinv, s) : s;
    if (!claim.V && claim.Vinv) right = checker.times(right, *claim.Vinv);
    if (left != right) {
        return {std::string(claim.U ? "U " : "") + (claim.V ? "A V" : "A") + " is not " + (claim.U ? "S" : "Uinv S") +
                (claim.V ? "" : " Vinv")};
    }

    // Then det U det A det V = det S. If both of these have one size, what is left is a unit, and so are its factors.
    const bool are_units = claim.U && claim.V && a.rows() == a.cols() && !claim.S.empty() &&
                           !s.entries().back().is_zero() && checker.determinant_size(a) == total_size;
    const auto fault_of = [&](const std::string& name, const auto& x, const auto& inverse) -> std::string {
        if (x && inverse) {
            const PolynomialMatrix identity =
                polynomial_diagonal(std::vector<Polynomial>(x->rows(), 1), x->rows(), x->rows());
            return checker.times(*x, *inverse) == identity ? "" : name + "inv is not the inverse of " + name;
        }
        if (are_units || checker.determinant_size(checker.reduced(x ? *x : inverse.value())) == 0) return "";
        return name + (x ? "" : "inv") + " is not invertible over " + ring.to_string();
    };
    std::string fault = fault_of("U", claim.U, claim.Uinv);
    return {fault.empty() ? fault_of("V", claim.V, claim.Vinv) : std::move(fault)};
}

}  // namespace smith::detail::exact
