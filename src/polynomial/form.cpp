// The form, the rank and the determinant: each clears denominators and negative powers, and chooses a route.
#include <algorithm>

#include "base/fmpz.hpp"
#include "base/polynomials.hpp"
#include "polynomial/frobenius.hpp"
#include "polynomial/modular.hpp"
#include "polynomial/polynomial.hpp"
#include "polynomial/rational.hpp"

namespace smith::detail {
namespace {

/// A matrix with its lines divided by units, so that it has integer coefficients and no negative power.
class ClearedMatrix {
public:
    ClearedMatrix(const PolynomialMatrix& a, const PolynomialDomain& domain, Context& context) : matrix_(&a) {
        const auto is_integral = [](const Polynomial& f) { return f.denominator() == 1; };
        if (a.entries().empty() || (!domain.is_laurent() && std::ranges::all_of(a.entries(), is_integral))) return;
        held_ = context.reserve(stored_bytes(a.entries()), "a copy of the matrix");
        copy_ = a;
        matrix_ = &copy_;
        for (int side = 0; side < 2; ++side) {
            for (std::size_t i = 0; i < copy_.rows(); ++i) {
                clear(copy_.entries().subspan(i * copy_.cols(), copy_.cols()), domain);
                context.poll();
            }
            copy_ = copy_.transposed();
        }
    }
    ClearedMatrix(const ClearedMatrix&) = delete;
    ClearedMatrix& operator=(const ClearedMatrix&) = delete;

    [[nodiscard]] const PolynomialMatrix& matrix() const { return *matrix_; }
    /// The product of the units.
    [[nodiscard]] const Polynomial& unit() const { return unit_; }

private:
    void clear(std::span<Polynomial> line, const PolynomialDomain& domain) {
        std::optional<std::int64_t> lowest;
        for (const Polynomial& f : line) {
            if (domain.is_laurent() && !f.is_zero()) lowest = std::min(lowest.value_or(INT64_MAX), f.lowest_power());
        }
        const Polynomial unit = shifted(domain.content(line), lowest.value_or(0));
        if (unit == 1) return;
        const Polynomial inverse = reciprocal_of_term(unit);
        for (Polynomial& f : line) f = f * inverse;
        unit_ = unit_ * unit;
    }

    const PolynomialMatrix* matrix_;
    PolynomialMatrix copy_;
    Polynomial unit_ = 1;
    Reservation held_;
};

ModularImages images_of(const PolynomialMatrix& a, Context& context) {
    ModularImages images{a.rows(), a.cols(), MinorBounds(a),
                         [&](const Integer& p) { return chain_modulo(a, p, context); }};
    const std::size_t order = std::min(a.rows(), a.cols());
    const auto length = static_cast<double>(images.bounds.degree(order) + order);
    images.operations = static_cast<double>(std::max(a.rows(), a.cols())) * length * length;
    return images;
}

/// If the matrix is D (x I - A) for a diagonal D of constants, Krylov sequences find its form by products of matrices.
std::optional<FactorChain> chain_of_pencil(const PolynomialMatrix& a, const Integer& p, Context& context) {
    const std::size_t n = a.rows();
    if (!is_pencil(a)) return std::nullopt;
    const Reservation held = context.reserve(static_cast<double>(n * n * sizeof(Integer)), "a copy of the matrix");
    RationalMatrix constants{Matrix(n, n)};
    Integer leading = 1;
    for (std::size_t i = 0; i < n; ++i) {
        leading *= a(i, i).numerators().back();
        if (p == 0) constants.denominator = lcm(constants.denominator, a(i, i).numerators().back());
    }
    for (std::size_t i = 0; i < n; ++i) {
        const Integer& own = a(i, i).numerators().back();
        const Integer scale = -(p == 0 ? constants.denominator / own : inverse_mod(own, p));
        for (std::size_t j = 0; j < n; ++j) {
            if (!a(i, j).is_zero() && a(i, j).lowest_power() == 0)
                constants.numerator(i, j) = a(i, j).numerators()[0] * scale;
        }
    }
    FactorChain chain = similarity_chain(constants, p, context);
    chain.leading = PolynomialDomain(p).element(leading);
    return chain;
}

/// For a line or a 2 x 2 matrix, gcds of the minors give the form, and FLINT finds those in nearly linear time.
std::optional<FactorChain> chain_by_minors(const PolynomialMatrix& a, const Integer& p, Context& context) {
    if (std::min(a.rows(), a.cols()) > 1 && a.entries().size() != 4) return std::nullopt;
    const PolynomialDomain domain(p);
    context.record_proof("gcds of the minors");
    Polynomial content;
    for (const Polynomial& f : a.entries()) {
        if (content != 1) content = domain.gcd(content, f);
        context.poll();
    }
    FactorChain chain;
    const auto add_factor = [&](const Polynomial& quotient) {
        if (quotient.is_zero()) return;
        if (quotient.degree() > 0) chain.steps.push_back({chain.rank, domain.canonical(quotient)});
        ++chain.rank;
    };
    add_factor(content);
    if (a.entries().size() == 1) chain.leading = domain.unit_of(a(0, 0));
    if (a.rows() == 2 && a.cols() == 2 && chain.rank == 1) {
        Polynomial determinant = domain.product(a(0, 0), a(1, 1));
        domain.subtract_product(determinant, a(0, 1), a(1, 0));
        chain.leading = domain.unit_of(determinant);
        add_factor(domain.quotient(determinant, domain.product(content, content)));
    }
    return chain;
}

/// Empty over Q, but for the matrices with a route of their own.
std::optional<FactorChain> chain_by_one_run(const PolynomialMatrix& a, const Integer& p, Context& context) {
    if (std::optional<FactorChain> chain = chain_by_minors(a, p, context)) return chain;
    if (std::optional<FactorChain> chain = chain_of_pencil(a, p, context)) return chain;
    if (p == 0) return std::nullopt;
    context.record_proof("exact elimination");
    return chain_modulo(a, p, context);
}

}  // namespace

bool is_pencil(const PolynomialMatrix& a) {
    const std::size_t n = a.rows();
    if (n != a.cols() || krylov_block_rows(n) == 0) return false;
    for (std::size_t k = 0; k < n * n; ++k) {
        const Polynomial& f = a.entries()[k];
        if (f.lowest_power() < 0 || (k % (n + 1) == 0 ? f.degree() != 1 : f.degree() > 0)) return false;
    }
    return true;
}

PolynomialForm polynomial_form(const PolynomialMatrix& a, const PolynomialDomain& domain, Context& context) {
    const Phase phase(context, "polynomial form");
    const ClearedMatrix cleared(a, domain, context);
    std::optional<FactorChain> chain = chain_by_one_run(cleared.matrix(), domain.characteristic(), context);
    if (!chain) chain = chain_over_rationals(images_of(cleared.matrix(), context), context);
    return {a.rows(), a.cols(), chain->rank, chain->torsion(domain)};
}

std::size_t polynomial_rank(const PolynomialMatrix& a, const PolynomialDomain& domain, Context& context) {
    if (a.entries().empty()) return 0;
    const Phase phase(context, "polynomial rank");
    const ClearedMatrix cleared(a, domain, context);
    constexpr int prime_of_doubles = 8388593;
    const Integer& p = domain.characteristic();
    const Integer field = p == 0 ? prime_of_doubles : p;
    const std::size_t least = rank_at_point(cleared.matrix(), context.random().integer_below(field), field, context);
    if (least == std::min(a.rows(), a.cols())) {
        context.record_proof("a full rank at a point");
        return least;
    }
    const std::optional<FactorChain> chain = chain_by_one_run(cleared.matrix(), p, context);
    return chain ? chain->rank : rank_over_rationals(images_of(cleared.matrix(), context), context);
}

Polynomial polynomial_determinant(const PolynomialMatrix& a, const PolynomialDomain& domain, Context& context) {
    const Phase phase(context, "polynomial determinant");
    const ClearedMatrix cleared(a, domain, context);
    const std::optional<FactorChain> chain = chain_by_one_run(cleared.matrix(), domain.characteristic(), context);
    if (chain && chain->rank < a.rows()) return {};
    return domain.product(
        cleared.unit(),
        chain ? chain->product(domain) : determinant_over_rationals(images_of(cleared.matrix(), context), context));
}

}  // namespace smith::detail
