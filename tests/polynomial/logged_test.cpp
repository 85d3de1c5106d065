// Sparse elimination and its logs over polynomial rings, against planted forms and the independent verifier.
#include "polynomial/logged.hpp"

#include "polynomial/planted.hpp"
#include "support/settings.hpp"

namespace smith::detail {

using namespace testing;

TEST(PolynomialLogs, GivePlantedFormsAndTheirMultipliers) {
    std::size_t taken = 0;
    for (std::uint64_t seed = 0; seed < 96; ++seed) {
        SCOPED_TRACE(seed);
        const PolynomialRing ring = ring_over(characteristics[seed % characteristics.size()], seed % 3 == 0);
        const PolynomialDomain domain(ring);
        Setting setting(seed);
        setting.force(Route::sparse_elimination);
        Random random(seed);
        const std::size_t rows = 2 + random.below(4);
        const std::size_t cols = seed % 5 < 3 ? rows : 2 + random.below(4);
        const PolynomialMatrix inner = planted_matrix(
            domain, rows, cols, random_chain(domain, std::min(rows, cols) - (seed % 7 == 0 ? 1 : 0), random), random);
        // Pivots that are no units, and break the chain, stand beside it.
        PolynomialMatrix a(rows + 2, cols + 2);
        for (std::size_t k = 0; k < rows * cols; ++k) a(k / cols, 2 + k % cols) = inner.entries()[k];
        a(rows, 1) = domain.element(Polynomial::monomial(2) + 1);
        a(rows + 1, 0) = domain.element(Polynomial::monomial(1) * 5 + 5);
        a(0, 1) = domain.product(a(rows, 1), random_element(domain, 2, random));
        const PolynomialForm form = polynomial_form(a, domain, setting.context);
        const std::optional<PolynomialForm> found = logged_form(a, domain, setting.context);
        if (!found) continue;
        ++taken;
        EXPECT_EQ(*found, form);
        EXPECT_EQ(logged_rank(a, domain, setting.context), form.rank);
        if (rows == cols) {
            EXPECT_EQ(logged_determinant(a, domain, setting.context),
                      polynomial_determinant(a, domain, setting.context));
        }
        const std::uint64_t mask = seed % 2 == 0 ? 15 : 1 + seed / 2 % 15;
        const Multipliers wanted{(mask & 1) != 0, (mask & 2) != 0, (mask & 4) != 0, (mask & 8) != 0};
        const PolynomialTransform t = logged_transform(a, domain, wanted, setting.context).value();
        EXPECT_EQ(t.S, form.diagonal());
        if ((wanted.U && wanted.V) || (wanted.V && wanted.Uinv) || (wanted.U && wanted.Vinv)) {
            EXPECT_EQ(verify(a, t, ring).failure, "");
        }
    }
    EXPECT_GT(taken, 90U);
}

TEST(PolynomialLogs, TakeALongCircleToItsAlexanderPolynomial) {
    constexpr std::size_t n = 400;
    const PolynomialRing ring = ring_over(0, true);
    PolynomialMatrix boundary(n, n);
    for (std::size_t k = 0; k < n; ++k) {
        boundary(k, k) = -1;
        boundary((k + 1) % n, k) = Polynomial::monomial(k % 100 == 0 ? 1 : 0);
    }
    Stats stats;
    EXPECT_EQ(cokernel(boundary, ring, Side::columns, {.stats = &stats}),
              (PolynomialModule{0, {Polynomial::monomial(4) - 1}}));
    EXPECT_EQ(stats.steps.at(0), "sparse elimination: 400 pivots, a core of 0 x 0");
}

}  // namespace smith::detail
