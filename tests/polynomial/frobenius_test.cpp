#include "base/fmpz.hpp"
#include "polynomial/annihilators.hpp"
#include "polynomial/modular.hpp"
#include "polynomial/planted.hpp"
#include "smith/error.hpp"
#include "smith/form.hpp"
#include "support/settings.hpp"

namespace smith::testing {
namespace {

Ring field_of(const Integer& p) { return p == 0 ? Ring::integers() : Ring::modulo(p); }

/// Similar to the companion matrices of the factors.
RationalMatrix planted_similar(const std::vector<Polynomial>& factors, detail::Random& random) {
    std::size_t n = 0;
    for (const Polynomial& f : factors) n += static_cast<std::size_t>(f.degree());
    RationalMatrix result{Matrix(n, n), factors.empty() ? 1 : factors.back().denominator()};
    Matrix& a = result.numerator;
    std::size_t start = 0;
    for (const Polynomial& f : factors) {
        const std::size_t end = start + static_cast<std::size_t>(f.degree());
        for (std::size_t i = start + 1; i < end; ++i) a(i, i - 1) = result.denominator;
        for (std::size_t i = start + static_cast<std::size_t>(f.lowest_power()), k = 0; i < end; ++i)
            a(i, end - 1) = -f.numerators()[k++] * result.denominator / f.denominator();
        start = end;
    }
    for (std::size_t step = 0; n > 1 && step < 3 * n; ++step) {
        const std::size_t i = random.below(n), j = (i + 1 + random.below(n - 1)) % n;
        for (std::size_t k = 0; k < n; ++k) a(i, k) += a(j, k);
        for (std::size_t k = 0; k < n; ++k) a(k, j) -= a(k, i);
    }
    return result;
}

std::vector<Polynomial> random_factors(const Integer& p, std::size_t count, std::int64_t most_order,
                                       detail::Random& random) {
    std::vector<Polynomial> factors;
    for (const Polynomial& f : random_chain(detail::PolynomialDomain(p), count, random)) {
        if (f != 1 && (most_order -= f.degree()) >= 0) factors.push_back(f);
    }
    return factors;
}

bool is_similarity(const RationalMatrix& a, const RationalMatrix& f, const Matrix& basis, const Integer& p) {
    const Matrix left = a.numerator * basis, right = basis * f.numerator;
    for (std::size_t k = 0; k < left.entries().size(); ++k) {
        if (!detail::divides(p, left.entries()[k] * f.denominator - right.entries()[k] * a.denominator)) return false;
    }
    return smith_form(basis, field_of(p)).rank == basis.rows();
}

TEST(Frobenius, FindsPlantedFormsWithTheirTransformations) {
    for (const Integer& p : characteristics) {
        for (std::uint64_t seed = 0; seed < 12; ++seed) {
            SCOPED_TRACE(p.to_string() + ", seed " + std::to_string(seed));
            detail::Random random(seed);
            const std::vector<Polynomial> factors = random_factors(p, seed, 40, random);
            const RationalMatrix a = planted_similar(factors, random);
            EXPECT_EQ(frobenius_form(a, field_of(p)), factors);
            const FrobeniusTransform t = frobenius_transform(a, field_of(p));
            EXPECT_EQ(t.factors, factors);
            EXPECT_TRUE(is_similarity(a, t.F, t.P, p));
            EXPECT_EQ(frobenius_transform(t.F, field_of(p)).F, t.F);
        }
    }
}

TEST(Frobenius, TakesBlocksOfAnyHeight) {
    for (const Integer& p : std::span(characteristics).subspan(1)) {
        for (std::uint64_t seed = 0; seed < (p < 5 ? 60 : 6); ++seed) {
            SCOPED_TRACE(p.to_string() + ", seed " + std::to_string(seed));
            detail::Random random(seed);
            const std::vector<Polynomial> factors = random_factors(p, 12, 30, random);
            const RationalMatrix a = planted_similar(factors, random);
            const RationalMatrix f = frobenius_transform(a, field_of(p)).F;
            Setting setting(seed / 6);
            Matrix basis(a.numerator.rows(), a.numerator.rows());
            const std::size_t height = std::array{0, 1, 2, 3, 7, 50}[seed % 6];
            EXPECT_EQ(similarity_chain_modulo(a, p, height, random, setting.context, &basis)
                          .torsion(detail::PolynomialDomain(p)),
                      factors);
            EXPECT_TRUE(is_similarity(a, f, basis, p));
        }
    }
}

TEST(Frobenius, IsTheFormOfAnyPencilWithADiagonalOfConstants) {
    for (const int p : {0, 7}) {
        detail::Random random(5);
        const Polynomial x = Polynomial::monomial(1), g = x * x + 1;
        std::vector<Polynomial> factors(20, g);
        factors.push_back(g * x);
        const RationalMatrix a = planted_similar(factors, random);
        const std::size_t n = a.numerator.rows();
        PolynomialMatrix pencil(n, n);
        Polynomial det = 1;
        for (std::size_t i = 0; i < n; ++i) {
            for (std::size_t j = 0; j < n; ++j) pencil(i, j) = ((i == j ? x : 0) - a.numerator(i, j)) * (i % 5 + 1);
            det = det * (i % 5 + 1) * (i < factors.size() ? factors[i] : 1);
        }
        Stats stats;
        Options options;
        options.stats = &stats;
        EXPECT_EQ(smith_form(pencil, ring_over(p), options).torsion, factors);
        EXPECT_EQ(std::ranges::count(stats.phases, "Frobenius form", &Stats::Phase::name), 1);
        EXPECT_EQ(determinant(pencil, ring_over(p)), detail::residues_of(det, p));
    }
}

TEST(Frobenius, DrawsAgainUntilPIsInvertibleAndSkipsPrimesOfTheDenominator) {
    const Integer first_prime = (std::int64_t{1} << 62) - 57;
    const RationalMatrix a{{{1, 0}, {0, 1}}, first_prime};
    Stats stats;
    for (std::uint64_t seed = 0; seed < 10; ++seed) {
        Options options;
        options.seed = seed;
        options.stats = &stats;
        const FrobeniusTransform t = frobenius_transform(a, Ring::integers(), options);
        EXPECT_EQ(t.factors, std::vector(2, Polynomial::from_coefficients({-1, first_prime}, first_prime)));
        EXPECT_TRUE(is_similarity(a, t.F, t.P, 0));
    }
    EXPECT_GT(stats.restarts, 0);
}

TEST(Frobenius, ConfirmsByRanksOnlyWhatHoldsOverQ) {
    const Polynomial x = Polynomial::monomial(1);
    Setting setting;
    const auto confirms = [&](const Matrix& a, std::vector<detail::FactorChain::Step> steps, int p) {
        return is_confirmed_by_ranks({a.rows(), std::move(steps)}, {a}, p, setting.context);
    };
    // Each wrong candidate is the form modulo 7.
    const Matrix two_blocks{{0, 1, 0, 0}, {0, 0, 0, 0}, {0, 0, 0, 7}, {0, 0, 0, 0}};
    EXPECT_TRUE(confirms(two_blocks, {{2, x * x}}, 5));
    EXPECT_FALSE(confirms(two_blocks, {{1, x}, {3, x}}, 7));
    EXPECT_FALSE(confirms({{0, 0}, {0, 7}}, {{0, x}}, 7));
    const Matrix merging{{0, 1, 0}, {0, 7, 0}, {0, 0, 7}};
    EXPECT_TRUE(confirms(merging, {{1, x - 7}, {2, x}}, 5));
    EXPECT_FALSE(confirms(merging, {{1, x}, {2, x - 7}}, 7));
}

TEST(Frobenius, ProvesShortMinimalPolynomialsWithShortOrLongCoefficients) {
    const Polynomial x = Polynomial::monomial(1);
    for (const bool is_short : {true, false}) {
        detail::Random random(1);
        const Polynomial g = x * x + (is_short ? 3 : detail::power(3, 2000));
        std::vector<Polynomial> factors(is_short ? 8 : 1, g);
        factors.insert(factors.begin(), is_short ? 0 : 30, x);
        for (Polynomial& f : factors) f = f == x ? f : f * x;
        if (is_short) factors.insert(factors.end(), 3, g * g * x);
        Setting setting;
        EXPECT_EQ(frobenius_form(planted_similar(factors, random), Ring::integers(), setting.options), factors);
        EXPECT_TRUE(!is_short || setting.stats.proof.find("minimal polynomial") != std::string::npos);
    }
}

TEST(Frobenius, GivesTheSameBytesOnAnyNumberOfThreads) {
    detail::Random random(3);
    const RationalMatrix a = planted_similar(random_factors(2, 30, 200, random), random);
    Options one, three;
    one.threads = 1;
    three.threads = 3;
    EXPECT_EQ(frobenius_transform(a, Ring::modulo(2), one), frobenius_transform(a, Ring::modulo(2), three));
}

TEST(Frobenius, RefusesWhatHasNoForm) {
    EXPECT_THROW(frobenius_form({{{1, 2}}}), InputError);
    EXPECT_THROW(frobenius_form({{{1}}, 0}), InputError);
    EXPECT_THROW(frobenius_form({{{1}}}, Ring::modulo(6)), InputError);
    EXPECT_THROW(frobenius_transform({{{1}}, 14}, Ring::modulo(7)), InputError);
}

}  // namespace
}  // namespace smith::testing
