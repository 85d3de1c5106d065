#include "polynomial/frobenius.hpp"

#include <cmath>

#include "arith/product.hpp"
#include "base/fmpz.hpp"
#include "drivers/invariants.hpp"
#include "lattice/lattice.hpp"
#include "polynomial/annihilators.hpp"
#include "polynomial/modular.hpp"
#include "polynomial/rational.hpp"
#include "runtime/storage.hpp"

namespace smith::detail {
namespace {

RationalMatrix companion_blocks(const std::vector<Polynomial>& factors, std::size_t order, const Integer& p) {
    RationalMatrix f{Matrix(order, order), factors.empty() ? 1 : factors.back().denominator()};
    std::size_t start = 0;
    for (const Polynomial& factor : factors) {
        const auto degree = static_cast<std::size_t>(factor.degree());
        for (std::size_t k = 1; k < degree; ++k) f.numerator(start + k, start + k - 1) = f.denominator;
        // By Gauss's lemma, the denominator of a monic divisor divides that of its multiple.
        const Integer scale = -exact_quotient(f.denominator, factor.denominator());
        std::size_t row = start + static_cast<std::size_t>(factor.lowest_power());
        for (const Integer& c : factor.numerators().first(factor.numerators().size() - 1))
            f.numerator(row++, start + degree - 1) = p == 0 ? c * scale : mod(-c, p);
        start += degree;
    }
    return f;
}

/// A run of equal factors, with a basis in rows of the vectors that they annihilate.
struct FactorRun {
    std::size_t degree = 0, count = 0;
    Matrix annihilated;
};

std::vector<FactorRun> runs_of(const std::vector<Polynomial>& factors, const RationalMatrix& a, Context& context) {
    std::vector<FactorRun> runs;
    for (std::size_t k = 0; k < factors.size(); ++k) {
        if (k == 0 || factors[k] != factors[k - 1]) {
            runs.push_back({static_cast<std::size_t>(factors[k].degree()), 0,
                            factors[k] == factors.back()
                                ? Matrix::identity(a.numerator.rows())
                                : transpose(compute_integer_kernel(value_at_matrix(factors[k], a, context),
                                                                   Reader::library, context))});
        }
        ++runs.back().count;
    }
    return runs;
}

/// In rows, v, A v, A^2 v, ... for a random v that each factor annihilates, scaled to have no denominator.
Matrix random_sequences(const std::vector<FactorRun>& runs, const RationalMatrix& a, std::int64_t spread,
                        Context& context) {
    const Matrix transposed = a.numerator.transposed();
    Matrix rows(transposed.rows(), transposed.rows());
    Reservation held = context.hold(0);
    std::size_t start = 0;
    for (const auto& [degree, count, annihilated] : runs) {
        Matrix weights(count, annihilated.rows());
        for (Integer& weight : weights.entries()) weight = context.random().between(-spread, spread);
        Matrix vectors = multiply(weights, annihilated, context);
        for (std::size_t k = 0; k < degree; ++k) {
            if (k != 0) vectors = multiply(vectors, transposed, context);
            context.require_memory(stored_bytes(vectors), "the transformation");
            held.resize(held.bytes() + stored_bytes(vectors));
            const Integer scale = power(a.denominator, degree - 1 - k);
            for (std::size_t i = 0; i < count; ++i) {
                std::ranges::transform(vectors.row(i), rows.row(start + i * degree + k).begin(),
                                       [&](const Integer& x) { return x * scale; });
            }
        }
        start += count * degree;
    }
    return rows;
}

/// Any such sequences give A P = P F. det P is a polynomial of degree n in the weights, and not zero as some choice is
/// a basis. So once they take 2 n values, at least every other draw succeeds.
Matrix rational_basis(const std::vector<Polynomial>& factors, const RationalMatrix& a, Context& context) {
    const Phase phase(context, "transformation");
    const std::vector<FactorRun> runs = runs_of(factors, a, context);
    const auto order = static_cast<std::int64_t>(a.numerator.rows());
    for (std::int64_t spread = 1;; spread = std::min(2 * spread, order)) {
        Matrix rows = random_sequences(runs, a, spread, context);
        if (compute_rank(rows, context) == rows.rows()) return transpose(std::move(rows));
        context.count_restart();
    }
}

}  // namespace

FactorChain similarity_chain(const RationalMatrix& a, const Integer& p, Context& context) {
    const Phase phase(context, "Frobenius form");
    const std::size_t n = a.numerator.rows();
    // Up to this order a single sequence is done before the general route has set up its rows.
    constexpr std::size_t most_tiny_order = 4;
    if (std::optional<Polynomial> f = n != 0 && n <= most_tiny_order ? cyclic_annihilator(a, p) : std::nullopt) {
        context.record_proof("a cyclic vector");
        return {n, {{n - 1, *std::move(f)}}};
    }
    const std::size_t block_rows = krylov_block_rows(n);
    const Random random(context.random().next());
    if (p != 0) {
        context.record_proof("exact elimination");
        return similarity_chain_modulo(a, p, block_rows, random, context);
    }
    const auto image = [&](const Integer& prime) -> std::optional<FactorChain> {
        if (divides(prime, a.denominator)) return std::nullopt;
        FactorChain chain = similarity_chain_modulo(a, prime, block_rows, random, context);
        chain.leading = PolynomialDomain(prime).power(mod(a.denominator, prime), n);
        return chain;
    };
    ModularImages images{n, n, MinorBounds(a), image, std::pow(static_cast<double>(n), 3)};
    if (block_rows != 0) {
        images.is_worth_confirming = is_cheap_to_confirm;
        images.confirms = [&](const FactorChain& candidate, const Integer& prime) {
            return is_confirmed_by_ranks(candidate, a, prime, context);
        };
    }
    FactorChain chain = chain_over_rationals(images, context);
    chain.leading = 1;
    return chain;
}

FrobeniusTransform similarity_transform(const RationalMatrix& a, const Integer& p, Context& context) {
    const std::size_t n = a.numerator.rows();
    const Reservation held = context.reserve(2.0 * static_cast<double>(n * n * sizeof(Integer)), "the transformation");
    FrobeniusTransform result;
    if (p == 0) {
        result.factors = similarity_chain(a, p, context).torsion(PolynomialDomain(p));
        result.P = rational_basis(result.factors, a, context);
    } else {
        const Phase phase(context, "Frobenius form");
        result.P = Matrix(n, n);
        result.factors =
            similarity_chain_modulo(a, p, krylov_block_rows(n), Random(context.random().next()), context, &result.P)
                .torsion(PolynomialDomain(p));
        context.record_proof("exact elimination");
    }
    result.F = companion_blocks(result.factors, n, p);
    return result;
}

}  // namespace smith::detail
