// The verifier's bound against exact determinants, and the claims that rest on it.
#include "verify/cholesky.hpp"

#include <gtest/gtest.h>

#include "coreless/samples.hpp"
#include "smith/smith.hpp"
#include "support/sparse.hpp"
#include "verify/sparse_steps.hpp"

namespace smith::testing {
namespace {

std::optional<double> bound_of(const Matrix& a) {
    detail::Context context(default_options);
    detail::exact::Steps steps(context);
    return nonzero_determinant_bits(SparseMatrix(a), steps);
}

}  // namespace

TEST(VerifiersBound, IsTightOnWellConditionedMatrices) {
    Random random(1);
    for (const std::size_t n : {1, 2, 7, 96, 97, 230, 401}) {
        for (const Matrix& a : {random_dominant(random, n, n % 7, 5, true), random_sparse(random, n, n, 4, 9)}) {
            const Integer exact = determinant(a);
            const std::optional<double> bits = bound_of(a);
            ASSERT_EQ(bits.has_value(), exact != 0) << n;
            if (!bits) continue;
            EXPECT_GE(*bits, detail::approximate_log2(exact));
            EXPECT_LE(*bits, detail::approximate_log2(exact) + 0.2);
        }
    }
}

TEST(VerifiersBound, HoldsOrGivesUpNearSingularMatrices) {
    constexpr std::int64_t largest = (1 << 24) - 1;
    std::size_t found = 0;
    for (std::uint64_t seed = 0; seed < 300; ++seed) {
        Random random(seed);
        const std::size_t n = 2 + random.below(30);
        const std::int64_t size = largest >> seed % 24;
        Matrix a = seed % 2 == 0 ? random_laplacian(random, n, 0, size / 2 + 1) : Matrix(n, n);
        for (std::size_t i = 0; seed % 2 == 1 && i < n; ++i) {
            a(i, i) = size;
            a(i, (i + 1) % n) = -size;
        }
        a(0, 0) -= random.between(-1, 1);
        const Integer exact = oracle_determinant(a);
        const std::optional<double> bits = bound_of(a);
        EXPECT_TRUE(!bits || (exact != 0 && *bits >= detail::approximate_log2(exact))) << seed;
        found += bits ? 1 : 0;
    }
    EXPECT_GT(found, 100U);
}

TEST(VerifiersBound, TellsTheGroupOfALargeGraphFromASubgroup) {
    Random random(2);
    for (const Matrix& dense : {random_laplacian(random, 150, 2, 1), random_dominant(random, 150, 2, 1, false)}) {
        const SparseMatrix a(dense);
        const SparseTransform t = transform(a, {.V = true, .Uinv = true});
        ASSERT_GT(detail::bit_length(t.S[148]) + detail::bit_length(t.S[149]), 128U);
        EXPECT_EQ(verify(a, t).failure, "");
        // With a row doubled, the identity still holds.
        Matrix doubling = Matrix::identity(150);
        doubling(3, 3) = 2;
        SparseTransform wrong = t;
        wrong.Uinv = SparseMatrix(doubling * t.Uinv.value().dense());
        EXPECT_EQ(verify(SparseMatrix(doubling * dense), wrong).failure, "Uinv is not unimodular");
    }
}

}  // namespace smith::testing
