// The polynomial rings as Euclidean domains, for direct/diagonalise.hpp and all else that takes its ring as a
// parameter.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "smith/polynomial.hpp"

namespace smith::detail {

/// Q[x], GF(p)[x], or the Laurent ring of either. Arguments must be elements, as element() makes them, and so are
/// results.
class PolynomialDomain {
public:
    using Element = Polynomial;

    /// For 0 or a prime.
    explicit PolynomialDomain(Integer characteristic, bool is_laurent = false)
        : p_(std::move(characteristic)), is_laurent_(is_laurent) {}
    explicit PolynomialDomain(const PolynomialRing& ring)
        : PolynomialDomain(ring.characteristic(), ring.is_laurent()) {}

    [[nodiscard]] const Integer& characteristic() const { return p_; }
    [[nodiscard]] bool is_laurent() const { return is_laurent_; }

    /// The image of an f that require_in_ring would pass.
    [[nodiscard]] Polynomial element(Polynomial f) const;

    /// The degree, less the lowest power in a Laurent ring: 0 for a unit, and the largest number for zero.
    [[nodiscard]] std::size_t size(const Polynomial& f) const {
        return f.is_zero() ? SIZE_MAX : static_cast<std::size_t>(f.degree() - unit_power(f));
    }
    /// The q for which f - q g is zero or smaller than g.
    [[nodiscard]] Polynomial quotient(const Polynomial& f, const Polynomial& g) const;
    /// f -= q g. It is always true.
    bool subtract_product(Polynomial& f, const Polynomial& q, const Polynomial& g) const;

    [[nodiscard]] Polynomial negative(const Polynomial& f) const { return element(-f); }
    [[nodiscard]] Polynomial product(const Polynomial& f, const Polynomial& g) const;
    [[nodiscard]] Polynomial power(const Polynomial& f, std::size_t exponent) const;
    /// For a g that is not zero.
    [[nodiscard]] bool divides(const Polynomial& g, Polynomial f) const;

    /// The unit that f is of its canonical associate; 1 for zero.
    [[nodiscard]] Polynomial unit_of(const Polynomial& f) const;
    [[nodiscard]] Polynomial inverse(const Polynomial& unit) const;
    /// Monic, and in a Laurent ring with 0 as its lowest power.
    [[nodiscard]] Polynomial canonical(const Polynomial& f) const { return product(f, inverse(unit_of(f))); }
    /// The unit to divide a line by, so that over Q it has coprime integer coefficients. Modulo p it is 1.
    [[nodiscard]] Polynomial content(std::span<const Polynomial> line) const;

    struct Bezout {
        Polynomial gcd, s, t;
    };
    /// The gcd is canonical. s f + t g = gcd, for f and g that are not zero.
    [[nodiscard]] Polynomial gcd(const Polynomial& f, const Polynomial& g) const;
    [[nodiscard]] Bezout bezout(const Polynomial& f, const Polynomial& g) const;

private:
    /// The largest power of the variable that divides f and is a unit.
    [[nodiscard]] std::int64_t unit_power(const Polynomial& f) const { return is_laurent_ ? f.lowest_power() : 0; }

    Integer p_;
    bool is_laurent_;
};

}  // namespace smith::detail
