#include "polynomial/factoring.hpp"

#include <algorithm>

#include "base/flint_polynomial.hpp"
// After base/flint_polynomial.hpp, which includes GMP first.
#include <flint/fmpz_mod_poly_factor.h>
#include <flint/fmpz_poly_factor.h>
#include <flint/nmod_poly_factor.h>

namespace smith::detail {
namespace {

/// Clears one of FLINT's factorisations however the scope is left.
template <class Clear>
class AtExit {
public:
    explicit AtExit(Clear clear) : clear_(clear) {}
    AtExit(const AtExit&) = delete;
    AtExit& operator=(const AtExit&) = delete;
    ~AtExit() { clear_(); }

private:
    Clear clear_;
};

/// Calls take(irreducible, exponent) for all but the variable itself.
template <class Take>
void factor_by_flint(const Polynomial& f, const Integer& p, const Take& take) {
    if (p == 0) {
        FlintIntegerPolynomial whole(f, f.lowest_power());
        fmpz_poly_factor_struct found;
        fmpz_poly_factor_init(&found);
        const AtExit guard([&] { fmpz_poly_factor_clear(&found); });
        fmpz_poly_factor(&found, whole.get());
        for (slong k = 0; k < found.num; ++k) take(polynomial_of(found.p[k].coeffs, found.p[k].length), found.exp[k]);
    } else if (is_small(p)) {
        FlintWordPolynomial whole(p, f, f.lowest_power());
        nmod_poly_factor_struct found;
        nmod_poly_factor_init(&found);
        const AtExit guard([&] { nmod_poly_factor_clear(&found); });
        nmod_poly_factor(&found, whole.get());
        for (slong k = 0; k < found.num; ++k) take(polynomial_of(found.p + k), found.exp[k]);
    } else {
        FlintResiduePolynomial whole(p, f, f.lowest_power());
        fmpz_mod_poly_factor_struct found;
        fmpz_mod_poly_factor_init(&found, whole.field());
        const AtExit guard([&] { fmpz_mod_poly_factor_clear(&found, whole.field()); });
        fmpz_mod_poly_factor(&found, whole.get(), whole.field());
        for (slong k = 0; k < found.num; ++k)
            take(polynomial_of(found.poly[k].coeffs, found.poly[k].length), found.exp[k]);
    }
}

}  // namespace

std::vector<IrreduciblePower> factor_polynomial(const Polynomial& f, const PolynomialDomain& domain) {
    std::vector<IrreduciblePower> powers;
    const auto take = [&](const Polynomial& g, std::int64_t exponent) {
        powers.push_back({domain.canonical(g), static_cast<std::size_t>(exponent)});
    };
    if (!domain.is_laurent() && f.lowest_power() > 0) take(Polynomial::monomial(1), f.lowest_power());
    if (f.numerators().size() > 1) factor_by_flint(domain.canonical(f), domain.characteristic(), take);
    std::ranges::sort(powers, [](const IrreduciblePower& a, const IrreduciblePower& b) {
        if (a.base.degree() != b.base.degree()) return a.base.degree() < b.base.degree();
        const Polynomial difference = a.base - b.base;
        return !difference.is_zero() && difference.numerators().back() < 0;
    });
    return powers;
}

}  // namespace smith::detail
