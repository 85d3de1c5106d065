#include "polynomial/polynomial.hpp"

#include <algorithm>

#include "base/fmpz.hpp"
#include "base/polynomials.hpp"
#include "polynomial/factoring.hpp"
#include "polynomial/frobenius.hpp"
#include "polynomial/logged.hpp"
#include "smith/error.hpp"
#include "verify/polynomial_checks.hpp"

namespace smith {
namespace detail {
namespace {

/// logged(a, domain, context), or if that declines the same of `dense`, with the entries of a as elements.
template <class Logged, class Dense>
auto over_polynomial_ring(const PolynomialMatrix& a, const PolynomialRing& ring, const Options& options, Logged logged,
                          Dense dense) {
    const auto compute = [&](const PolynomialMatrix& elements, const PolynomialDomain& domain, Context& context) {
        auto answer = logged(elements, domain, context);
        return answer ? *std::move(answer) : dense(elements, domain, context);
    };
    require_in_ring(a, ring, "the matrix");
    Context context(options);
    const PolynomialDomain domain(ring);
    const double bytes = stored_bytes(a.entries());
    const Reservation held = context.hold(bytes);
    if (std::ranges::all_of(a.entries(), [&](const Polynomial& f) { return has_residues(f, ring.characteristic()); }))
        return compute(a, domain, context);
    const Reservation held_copy = context.reserve(bytes, "a copy of the matrix");
    PolynomialMatrix residues = a;
    for (Polynomial& f : residues.entries()) f = domain.element(std::move(f));
    return compute(residues, domain, context);
}

void require_zero_product(const PolynomialMatrix& a, const PolynomialMatrix& b, std::size_t k,
                          const PolynomialRing& ring, Context& context) {
    const std::string left = "D" + std::to_string(k), right = "D" + std::to_string(k + 1);
    if (a.cols() != b.rows()) {
        throw InputError(left + " is " + shape_text(a) + " and " + right + " is " + shape_text(b) +
                         ", but the columns of one and the rows of the next must be the same cells");
    }
    const std::string fault = "the maps are no chain complex: " + left + " " + right + " is not zero in row ";
    for (std::size_t i = 0; i < a.rows(); ++i) {
        std::vector<Polynomial> sums(b.cols());
        for (std::size_t middle = 0; middle < a.cols(); ++middle) {
            for (std::size_t j = 0; j < b.cols() && !a(i, middle).is_zero(); ++j) {
                if (!b(middle, j).is_zero()) sums[j] = sums[j] + a(i, middle) * b(middle, j);
            }
            context.poll();
        }
        for (std::size_t j = 0; j < b.cols(); ++j) {
            if (residues_of(sums[j], ring.characteristic()) == Polynomial()) continue;
            throw InputError(fault + std::to_string(i + 1) + ", column " + std::to_string(j + 1));
        }
    }
}

void require_similarity_question(const RationalMatrix& a, const Ring& ring) {
    if (a.numerator.rows() != a.numerator.cols())
        throw InputError("a " + shape_text(a.numerator) + " matrix has no Frobenius form, as it is not square");
    if (a.denominator == 0) throw InputError("the denominator of the matrix is 0");
    if (ring.is_integers()) return;
    if (!is_prime(ring.modulus())) throw InputError("the Frobenius form needs a field, and the modulus is not prime");
    if (divides(ring.modulus(), a.denominator)) throw InputError("the modulus divides the denominator of the matrix");
}

}  // namespace
}  // namespace detail

std::vector<Polynomial> PolynomialForm::diagonal() const {
    std::vector<Polynomial> factors(rank - torsion.size(), 1);
    factors.insert(factors.end(), torsion.begin(), torsion.end());
    factors.resize(std::min(rows, cols));
    return factors;
}

std::string PolynomialModule::to_string(const PolynomialRing& ring) const {
    std::string text = free_rank == 0 ? "" : ring.to_string();
    if (free_rank > 1) text.append("^").append(std::to_string(free_rank));
    for (auto run = torsion.begin(); run != torsion.end();) {
        const auto end = std::find_if(run, torsion.end(), [&](const Polynomial& f) { return f != *run; });
        const std::string cyclic = ring.to_string() + "/(" + run->to_string(ring.variable()) + ")";
        if (!text.empty()) text += " + ";
        text += end - run == 1 ? cyclic : "(" + cyclic + ")^" + std::to_string(end - run);
        run = end;
    }
    return text.empty() ? "0" : text;
}

PolynomialForm smith_form(const PolynomialMatrix& a, const PolynomialRing& ring, const Options& options) {
    return detail::over_polynomial_ring(a, ring, options, detail::logged_form, detail::polynomial_form);
}

std::size_t rank(const PolynomialMatrix& a, const PolynomialRing& ring, const Options& options) {
    return detail::over_polynomial_ring(a, ring, options, detail::logged_rank, detail::polynomial_rank);
}

Polynomial determinant(const PolynomialMatrix& a, const PolynomialRing& ring, const Options& options) {
    if (a.rows() != a.cols()) throw InputError("a " + detail::shape_text(a) + " matrix has no determinant");
    return detail::over_polynomial_ring(a, ring, options, detail::logged_determinant, detail::polynomial_determinant);
}

PolynomialModule cokernel(const PolynomialMatrix& a, const PolynomialRing& ring, Side relations,
                          const Options& options) {
    PolynomialForm form = smith_form(a, ring, options);
    return {(relations == Side::rows ? a.cols() : a.rows()) - form.rank, std::move(form.torsion)};
}

std::vector<PolynomialModule> homology(std::span<const PolynomialMatrix> boundaries, const PolynomialRing& ring,
                                       const Options& options) {
    if (boundaries.empty()) throw InputError("a chain complex needs at least one map");
    for (std::size_t k = 0; k < boundaries.size(); ++k) {
        detail::Context context(options);
        detail::require_in_ring(boundaries[k], ring, "D" + std::to_string(k + 1));
        if (k != 0) detail::require_zero_product(boundaries[k - 1], boundaries[k], k, ring, context);
    }
    // The chains modulo the boundaries are the homology plus a free module, the image of the map before.
    std::vector<PolynomialModule> modules;
    std::size_t rank_before = 0;
    for (const PolynomialMatrix& d : boundaries) {
        PolynomialForm form = smith_form(d, ring, options);
        modules.push_back({d.rows() - form.rank - std::exchange(rank_before, form.rank), std::move(form.torsion)});
    }
    modules.push_back({boundaries.back().cols() - rank_before, {}});
    return modules;
}

PolynomialTransform transform(const PolynomialMatrix& a, const PolynomialRing& ring, Multipliers wanted,
                              const Options& options) {
    return detail::over_polynomial_ring(
        a, ring, options,
        [&](const auto& elements, const auto& domain, auto& context) {
            return detail::logged_transform(elements, domain, wanted, context);
        },
        [&](const auto& elements, const auto& domain, auto& context) {
            return detail::polynomial_transform(elements, domain, wanted, context);
        });
}

Verdict verify(const PolynomialMatrix& a, const PolynomialTransform& transform, const PolynomialRing& ring,
               const Options& options) {
    detail::require_in_ring(a, ring, "the matrix");
    detail::Context context(options);
    return detail::exact::polynomial_verdict(a, transform, ring, context);
}

std::vector<IrreduciblePower> irreducible_factors(const Polynomial& f, const PolynomialRing& ring) {
    const detail::StandardFloats floats;
    detail::require_in_ring({{f}}, ring, "the argument");
    const detail::PolynomialDomain domain(ring);
    const Polynomial element = domain.element(f);
    if (element.is_zero()) throw InputError("0 is no product of irreducibles");
    return detail::factor_polynomial(element, domain);
}

std::vector<Polynomial> frobenius_form(const RationalMatrix& a, const Ring& ring, const Options& options) {
    detail::require_similarity_question(a, ring);
    detail::Context context(options);
    return detail::similarity_chain(a, ring.modulus(), context).torsion(detail::PolynomialDomain(ring.modulus()));
}

FrobeniusTransform frobenius_transform(const RationalMatrix& a, const Ring& ring, const Options& options) {
    detail::require_similarity_question(a, ring);
    detail::Context context(options);
    return detail::similarity_transform(a, ring.modulus(), context);
}

}  // namespace smith
