// A minor of order k is a multiple of s_1 ... s_k, and so of each of those factors. The gcd g of a few minors is
// usually tiny, and the Smith form modulo g gives the factors. For a nonsingular matrix k is n - 1, and the determinant
// gives s_n.
#include "direct/minors.hpp"

#include <algorithm>

#include "base/assert.hpp"
#include "direct/euclid.hpp"
#include "groups/basis.hpp"
#include "groups/modular_smith.hpp"

namespace smith::detail {
namespace {

/// The gcd of g and the minors of order k + 1.
Integer gcd_of_minors(const Matrix& minors, std::size_t k, Integer g) {
    for (std::size_t j = k; j < minors.cols() && g != 1; ++j) fmpz_gcd(raw(g), raw(g), raw(minors(k, j)));
    for (std::size_t i = k + 1; i < minors.rows() && g != 1; ++i) fmpz_gcd(raw(g), raw(g), raw(minors(i, k)));
    return g;
}

/// The gcds of g with that many invariant factors.
Chain first_factors_modulo(const Matrix& a, std::size_t count, const Integer& g, Context& context) {
    // A few residues seldom overflow in Euclid's algorithm, which sets nothing up.
    if (constexpr std::size_t most_entries = 100; a.entries().size() <= most_entries && is_small(g)) {
        Matrix residues(a.rows(), a.cols());
        std::ranges::transform(a.entries(), residues.entries().begin(),
                               [&](const Integer& x) { return fmpz_fdiv_ui(raw(x), static_cast<ulong>(*raw(g))); });
        if (const std::optional<SmithForm> form = euclid_smith_form(residues, context)) {
            Chain factors(form->rank - form->torsion.size(), 1);
            for (const Integer& factor : form->torsion) factors.push_back(gcd(factor, g));
            factors.resize(count, g);
            return factors;
        }
    }
    // Modulo g the row with the factor s has order g / gcd(s, g).
    Chain factors = modular_smith_orders(a, g, context);
    factors.resize(count, 1);
    for (Integer& factor : factors) factor = exact_quotient(g, factor);
    return factors;
}

}  // namespace

Chain torsion_from_minors(const Matrix& a, const Triangularised& reduced, Context& context) {
    const bool is_nonsingular = !is_zero(reduced.determinant) && a.rows() != 0;
    const std::size_t order = reduced.block.rank() - (is_nonsingular ? 1 : 0);
    const Integer g = order == 0 ? 1 : gcd_of_minors(reduced.minors, order - 1, reduced.determinant);
    Chain torsion = g == 1 ? Chain() : first_factors_modulo(a, order, g, context);
    if (is_nonsingular) torsion.push_back(exact_quotient(abs(reduced.determinant), product(torsion)));
    std::erase(torsion, 1);
    SMITH_ASSERT(is_chain(torsion));
    return torsion;
}

std::optional<Massager> massager_from_inverse(const Matrix& a, Context& context) {
    std::optional<RationalMatrix> inverse = fraction_free_solve(a, Matrix::identity(a.rows()), context);
    if (!inverse) return std::nullopt;
    Basis basis = modular_smith(transpose(std::move(inverse->numerator)), inverse->denominator, false, context);
    return assemble_massager(std::move(basis), a.rows(), context);
}

}  // namespace smith::detail
