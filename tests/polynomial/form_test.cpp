#include "base/primes.hpp"
#include "polynomial/balanced.hpp"
#include "polynomial/modular.hpp"
#include "polynomial/planted.hpp"
#include "polynomial/polynomial.hpp"
#include "polynomial/rational.hpp"
#include "smith/error.hpp"
#include "support/settings.hpp"

namespace smith::testing {
namespace {

using detail::PolynomialDomain;
using detail::Random;

const Polynomial X = Polynomial::monomial(1);

Polynomial expanded_determinant(const PolynomialMatrix& a, const detail::Indices& cols) {
    Polynomial sum = cols.empty() ? 1 : 0;
    for (std::size_t k = 0; k < cols.size(); ++k) {
        detail::Indices others = cols;
        others.erase(others.begin() + static_cast<std::ptrdiff_t>(k));
        sum = sum + a(a.rows() - cols.size(), cols[k]) * expanded_determinant(a, others) * (k % 2 == 0 ? 1 : -1);
    }
    return sum;
}

/// Calls check(ring, domain, random, seed) for every kind of ring.
template <class Check>
void in_every_ring(std::uint64_t seeds, const Check& check) {
    for (const Integer& p : characteristics) {
        for (const bool is_laurent : {false, true}) {
            const PolynomialRing ring = ring_over(p, is_laurent);
            for (std::uint64_t seed = 0; seed < seeds; ++seed) {
                SCOPED_TRACE(ring.to_string() + ", seed " + std::to_string(seed));
                Random random(seed + (is_laurent ? 1000 : 0));
                check(ring, PolynomialDomain(ring), random, seed);
            }
        }
    }
}

TEST(Polynomial, HasOneSpellingAndOneText) {
    EXPECT_EQ(Polynomial::from_coefficients({0, -2, 4, 0}, -6, -2), Polynomial::from_coefficients({1, -2}, 3, -1));
    EXPECT_EQ(Polynomial::from_coefficients({1, -12, 3}, 3).to_string(), "x^2 - 4*x + 1/3");
    EXPECT_EQ((Polynomial::monomial(-1) - X).to_string("t"), "-t + t^-1");
    EXPECT_EQ((X - 1) * (X + 1) - X * X + 1, Polynomial());
    EXPECT_THROW(Polynomial::from_coefficients({1}, 0), InputError);
    EXPECT_THROW((PolynomialMatrix{{1, 2}, {3}}), InputError);
    EXPECT_EQ(PolynomialRing(" GF(7) [ s, s^-1 ]").to_string(), "GF(7)[s,1/s]");
    for (const char* name : {"", "Q", "Z[x]", "Q[x,y]", "Q[]", "GF(1)[x]", "GF(4)[x]", "GF(3215031751)[x]", "Q[x"})
        EXPECT_THROW(PolynomialRing{name}, InputError) << name;
}

TEST(PolynomialDomain, IsEuclidean) {
    in_every_ring(20, [](const PolynomialRing&, const PolynomialDomain& domain, Random& random, std::uint64_t) {
        const Polynomial f = random_element(domain, 7, random), g = random_element(domain, 4, random);
        if (f.is_zero() || g.is_zero()) return;
        Polynomial rest = f;
        domain.subtract_product(rest, domain.quotient(f, g), g);
        EXPECT_TRUE(rest.is_zero() || domain.size(rest) < domain.size(g));
        EXPECT_EQ(domain.element(rest + domain.quotient(f, g) * g), f);
        const auto [gcd, s, t] = domain.bezout(f, g);
        EXPECT_EQ(domain.element(s * f + t * g), gcd);
        EXPECT_EQ(domain.gcd(f, g), gcd);
        EXPECT_TRUE(domain.divides(gcd, f) && domain.divides(gcd, g));
        EXPECT_EQ(domain.product(domain.unit_of(f), domain.canonical(f)), f);
    });
}

TEST(PolynomialForm, FindsPlantedFormsOfAnyShapeAndRank) {
    in_every_ring(24, [](const PolynomialRing&, const PolynomialDomain& domain, Random& random, std::uint64_t seed) {
        const std::size_t rows = random.below(10), cols = seed % 2 == 0 ? rows : random.below(10);
        const std::size_t full = std::min(rows, cols), rank = seed % 3 == 0 ? random.below(full + 1) : full;
        std::vector<Polynomial> diagonal = random_chain(domain, rank, random);
        diagonal.resize(full);
        const PolynomialMatrix a = planted_matrix(domain, rows, cols, diagonal, random);
        Setting setting(seed / 2);
        EXPECT_EQ(polynomial_form(a, domain, setting.context).diagonal(), diagonal);
        EXPECT_EQ(polynomial_rank(a, domain, setting.context), rank);
        Polynomial product = 1;
        for (const Polynomial& f : diagonal) product = domain.product(product, f);
        EXPECT_TRUE(rows != cols || polynomial_determinant(a, domain, setting.context) == product);
    });
}

TEST(PolynomialForm, AgreesWithVerifiedMultipliersAndWithExpansion) {
    in_every_ring(
        16, [](const PolynomialRing& ring, const PolynomialDomain& domain, Random& random, std::uint64_t seed) {
            const std::size_t rows = random.below(5), cols = seed % 2 == 0 ? rows : random.below(5);
            PolynomialMatrix a(rows, cols);
            for (Polynomial& f : a.entries()) f = random_element(domain, random.below(4), random);
            if (seed % 4 == 0)
                a = planted_matrix(domain, rows, cols, {a.entries().begin(), a.entries().first(rows).end()}, random);
            const PolynomialTransform t = transform(a, ring, {true, true, true, true});
            EXPECT_EQ(verify(a, t, ring).failure, "");
            EXPECT_EQ(smith_form(a, ring).diagonal(), t.S);
            const Multipliers pair{seed % 4 < 2, seed % 8 < 4, seed % 4 >= 2, seed % 8 >= 4};
            EXPECT_EQ(verify(a, transform(a, ring, pair), ring).failure, "");
            EXPECT_TRUE(rows != cols ||
                        determinant(a, ring) == domain.element(expanded_determinant(a, detail::index_range(0, cols))));

            Setting setting;
            const PolynomialMatrix kernel = polynomial_kernel(a, domain, setting.context);
            EXPECT_EQ(homology(std::vector{a, kernel}, ring)[1], PolynomialModule());
            EXPECT_EQ(kernel.cols(), cols - rank(a, ring));
        });
}

TEST(PolynomialForm, SortsDiagonalsWithInseparableFactors) {
    for (const int p : {2, 3}) {
        const PolynomialRing ring = ring_over(p);
        const Polynomial g = X + 1, power = Polynomial::monomial(p) + 1;
        const PolynomialMatrix a{{power * X, 0, 0}, {0, g, 0}, {0, 0, power * power}};
        const std::vector<Polynomial> diagonal{g, power, PolynomialDomain(ring).element(power * power * X)};
        EXPECT_EQ(smith_form(a, ring).diagonal(), diagonal);
        const PolynomialTransform t = transform(a, ring, {true, true, true, true});
        EXPECT_TRUE(t.S == diagonal && verify(a, t, ring).passed());
        EXPECT_EQ(irreducible_factors(diagonal[2], ring),
                  (std::vector<IrreduciblePower>{{X, 1}, {g, 2 * std::size_t(p)}}));
    }
}

TEST(PolynomialForm, SplitsIntoIrreducibles) {
    in_every_ring(4, [](const PolynomialRing& ring, const PolynomialDomain& domain, Random& random, std::uint64_t) {
        const Polynomial f = random_chain(domain, 12, random).back();
        Polynomial product = 1;
        for (const auto& [base, exponent] : irreducible_factors(f * 5 * X, ring)) {
            EXPECT_LE(base.degree(), 3);
            product = domain.product(product, domain.power(base, exponent));
        }
        EXPECT_EQ(product, domain.canonical(f * X));
    });
    EXPECT_THROW(irreducible_factors(7, ring_over(7)), InputError);
}

TEST(PolynomialForm, KeepsItsAnswerWhenDegreesAreMinimisedAtEachColumn) {
    const PolynomialDomain domain(5);
    for (std::uint64_t seed = 0; seed < 30; ++seed) {
        Random random(seed);
        Setting setting;
        const std::size_t n = 6, rank = n - seed % 2;
        const PolynomialMatrix a = planted_matrix(domain, n, n, random_chain(domain, rank, random), random);
        const detail::Zmod<double> field(5, setting.context);
        std::vector<detail::LayeredRow<double>> rows(n, {n, 60});
        for (std::size_t k = 0; k < n * n; ++k) {
            auto power = static_cast<std::size_t>(a.entries()[k].lowest_power());
            for (const Integer& c : a.entries()[k].numerators()) rows[k / n](power++, k % n) = field.from_integer(c);
        }
        for (auto& row : rows) row.trim();
        const detail::FactorChain chain = detail::BalancedEuclid<double>(rows, n, field).run(0);
        EXPECT_EQ((PolynomialForm{n, n, chain.rank, chain.torsion(domain)}), smith_form(a, ring_over(5)));
        EXPECT_TRUE(rank < n || chain.leading == 1);
    }
}

TEST(PolynomialForm, AddsRowsOfLongWordsAtTheirBounds) {
    Setting setting;
    Random random(1);
    for (const detail::Long p : {16777259L, 1073741789L, 1073741827L, 2147483647L, 2147483659L}) {
        const detail::Zmod<detail::Long> field(p, setting.context);
        const detail::Long half = p / 2;
        for (const detail::Long factor : {-half, half, 1L, random.between(-half, half)}) {
            std::vector<detail::Long> x{half, half, -half, -half, 0, 1, -1},
                y{half, -half, half, -half, 0, half, -half};
            while (x.size() < 200) {
                x.push_back(random.between(-half, half));
                y.push_back(random.between(-half, half));
            }
            std::vector<detail::Long> expected = x;
            field.combine(expected.data(), y.data(), y.size(), 1, factor);
            add_multiple_of_words(x.data(), y.data(), y.size(), factor, field);
            EXPECT_EQ(x, expected);
        }
    }
}

TEST(PolynomialForm, SurvivesUnluckyPrimes) {
    // The primes start at 200, and the first 25 of them all give one wrong form.
    Integer unlucky = 1;
    for (std::size_t p = 200, k = 0; k < 25; ++k) unlucky *= p = detail::previous_prime(p);
    const Polynomial m = unlucky, vanishing = m * X + 1;
    const PolynomialMatrix cases[]{
        {{X, 0, 0}, {0, X - m, 0}, {0, 0, 1}},      {{X + 1, m, 0}, {0, X + 1, 0}, {0, 0, X + 1}},
        {{vanishing, 0, 0}, {0, vanishing, 0}},     {{1, 1, X}, {1, m + 1, X}, {X, X, X * X}},
        {{X * X + 1, 0, 0}, {0, X * X + 1 + m, 0}}, {{m, 0, 0}, {0, X, 0}, {0, 0, X}},
    };
    const PolynomialDomain rationals(0);
    for (const PolynomialMatrix& a : cases) {
        Setting setting;
        const auto image = [&](const Integer& p) { return chain_modulo(a, p, setting.context); };
        const detail::ModularImages images{a.rows(), a.cols(), detail::MinorBounds(a), image, 1, 200};
        const detail::FactorChain chain = chain_over_rationals(images, setting.context);
        EXPECT_EQ((PolynomialForm{a.rows(), a.cols(), chain.rank, chain.torsion(rationals)}.diagonal()),
                  transform(a, ring_over(0)).S);
        EXPECT_GT(setting.stats.restarts, 0);
        EXPECT_EQ(rank_over_rationals(images, setting.context), chain.rank);
        EXPECT_TRUE(a.rows() != a.cols() ||
                    determinant_over_rationals(images, setting.context) == expanded_determinant(a, {0, 1, 2}));
    }
}

TEST(PolynomialForm, DoesNotTrustADivisorOnTheSizeOfCoefficientsAlone) {
    // x - 2 divides x^200 - 1 modulo each of the first few primes, whose product is far above every coefficient.
    const PolynomialMatrix a{{X - 2, Polynomial::monomial(200) - 1}};
    const std::vector<Integer> divisors{4051, 1801, 601, 401, 251, 101, 41, 31, 17, 11, 5, 3};
    Setting setting;
    const auto image = [&](const Integer& p) -> std::optional<detail::FactorChain> {
        if (p < 5000 && std::ranges::count(divisors, p) == 0) return std::nullopt;
        return chain_modulo(a, p, setting.context);
    };
    EXPECT_TRUE(chain_over_rationals({1, 2, detail::MinorBounds(a), image, 1, 5000}, setting.context).steps.empty());
    EXPECT_GT(setting.stats.restarts, 0);
}

TEST(PolynomialVerify, RejectsEachKindOfWrongClaim) {
    for (const Integer& p : {Integer(0), Integer(7), characteristics.back()}) {
        const PolynomialRing ring = ring_over(p);
        const PolynomialMatrix one{{1, 0}, {0, 1}}, a{{X, 0}, {0, X * X}}, stretch{{1, 0}, {0, X}};
        const auto failure = [&](const PolynomialMatrix& matrix, const PolynomialTransform& claim) {
            return verify(matrix, claim, ring).failure;
        };
        const std::string over = " is not invertible over " + ring.to_string();
        EXPECT_EQ(failure(a, {{X, X * X}, one, one, one, one}), "");
        EXPECT_EQ(failure(a, {{X, X * X * X}, stretch, one, {}, {}}), "U" + over);
        EXPECT_EQ(failure(a, {{X, X * X * X}, one, stretch, {}, {}}), "V" + over);
        EXPECT_EQ(failure(a, {{X, X}, {}, one, stretch, {}}), "Uinv" + over);
        EXPECT_EQ(failure({{X, 0}, {0, 0}}, {{X, 0}, stretch, one, {}, {}}), "U" + over);
        EXPECT_EQ(failure(a, {{X, X * X}, one, one, one, stretch}), "Vinv is not the inverse of V");
        EXPECT_EQ(failure(a, {{X, X}, one, one, {}, {}}), "U A V is not S");
        EXPECT_EQ(failure(a, {{X, X}, {}, {}, one, one}), "A is not Uinv S Vinv");
        EXPECT_EQ(failure({{X, 0}, {0, X + 1}}, {{X, X + 1}, one, one, {}, {}}),
                  "entry 2 of S is no multiple of the one before");
        EXPECT_EQ(failure({{X * 2}}, {{X * 2}, {{{1}}}, {{{1}}}, {}, {}}), "entry 1 of S is not monic");
        EXPECT_EQ(failure(a, {{X, X * X}, one, {}, {}, {}}), "the check needs U or Uinv, and V or Vinv");
        EXPECT_EQ(failure(a, {{X}, one, one, {}, {}}), "S has 1 entries, but A is 2 x 2");
        const PolynomialTransform with_pole{{X, X}, {{{1, 0}, {0, Polynomial::monomial(-1)}}}, one, {}, {}};
        EXPECT_NE(failure(a, with_pole).find("negative power"), std::string::npos);
    }
}

TEST(PolynomialForm, RefusesWhatIsNotInTheRingOrNoComplex) {
    EXPECT_THROW(smith_form({{Polynomial::monomial(-1)}}, ring_over(0)), InputError);
    EXPECT_THROW(rank({{Polynomial::from_coefficients({1}, 14)}}, ring_over(7)), InputError);
    EXPECT_THROW(determinant({{X, X}}, ring_over(0)), InputError);
    const std::vector<PolynomialMatrix> maps{{{X, 1}}, {{X + 1}, {X * X + X}}};
    EXPECT_THROW(homology(maps, ring_over(0)), InputError);
    EXPECT_EQ(homology(maps, ring_over(2)), (std::vector<PolynomialModule>{{}, {0, {X + 1}}, {}}));
    EXPECT_THROW(homology(std::vector{maps[0], maps[0]}, ring_over(2)), InputError);
}

TEST(PolynomialForm, StopsAndKeepsToItsMemory) {
    for (const int p : {0, 65521}) {
        Random random(1);
        PolynomialMatrix a(40, 40);
        for (Polynomial& f : a.entries()) f = random_element(PolynomialDomain(p), 10, random);
        for (const bool is_stopped : {false, true}) {
            Options options;
            options.max_memory = is_stopped ? 0 : 250'000;
            options.should_stop = [&] { return is_stopped; };
            EXPECT_THROW(smith_form(a, ring_over(p), options), Error);
            EXPECT_THROW(transform(a, ring_over(p), {.U = true, .V = true}, options), Error);
        }
    }
}

}  // namespace
}  // namespace smith::testing
