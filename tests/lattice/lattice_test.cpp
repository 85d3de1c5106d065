// Hermite forms, cokernels, integer solutions and kernels.
#include <gtest/gtest.h>

#include "base/flint_matrix.hpp"
#include "lattice/lattice.hpp"
#include "lattice/samples.hpp"
#include "smith/cokernel.hpp"
#include "smith/error.hpp"

namespace smith::testing {
namespace {

Matrix oracle_hermite(const Matrix& a) {
    detail::FlintMatrix h(a.rows(), a.cols());
    if (!a.entries().empty()) fmpz_mat_hnf(h.get(), detail::FlintView(a).get());
    return h.take();
}

/// With a few that are too large to be reduced.
std::vector<Matrix> lattice_samples(std::uint64_t seed, std::size_t count) {
    std::vector<Matrix> samples = sample_matrices(seed, count, 10);
    Random random(seed);
    samples.push_back(planted_matrix(random, 5, 66, {1, 2, 6, 60}));
    samples.push_back(random_matrix(random, 66, 4, 5));
    return samples;
}

bool is_integral(const Matrix& numerator, const Integer& denominator) {
    return std::all_of(numerator.entries().begin(), numerator.entries().end(),
                       [&](const Integer& x) { return detail::divides(denominator, x); });
}

TEST(Hermite, AgreesWithFlintAndHasAUnimodularMultiplier) {
    std::vector<Matrix> samples = lattice_samples(6, 240);
    samples.insert(samples.end(), {vandermonde_matrix(53), counting_diagonal(80)});
    for (const Matrix& a : samples) {
        SCOPED_TRACE(a);
        const HermiteTransform rows = hermite_transform(a);
        ASSERT_EQ(rows.H, oracle_hermite(a));
        EXPECT_EQ(hermite_form(a), rows.H);
        EXPECT_EQ(rows.U * a, rows.H);
        EXPECT_EQ(detail::abs(oracle_determinant(rows.U)), 1);
        const HermiteTransform columns = hermite_transform(a, Side::columns);
        EXPECT_EQ(columns.H, oracle_hermite(a.transposed()).transposed());
        EXPECT_EQ(a * columns.U, columns.H);
    }
}

TEST(Hermite, MendsABlockThatIsNotTheRankProfile) {
    const Matrix a{{0, 2, 4, 1, 7}, {0, 3, 6, 5, 2}, {0, 5, 10, 6, 9}};
    detail::Context context(default_options);
    const HermiteTransform result = detail::compute_hermite(a, {{1, 2}, {2, 4}}, true, context);
    EXPECT_EQ(result.H, oracle_hermite(a));
    EXPECT_EQ(result.U * a, result.H);
}

TEST(Hermite, RefusesAMultiplierThatCannotFit) {
    Options options;
    options.max_memory = 1'000'000;
    EXPECT_THROW(hermite_transform(Matrix(1000, 1), Side::rows, options), ResourceError);
}

// A map that kills the relations and is onto a group of the right structure is an isomorphism.
TEST(Cokernel, CoordinatesKillTheRelationsAndInvertTheGenerators) {
    for (const Matrix& a : lattice_samples(7, 200)) {
        SCOPED_TRACE(a);
        AbelianGroup group{a.cols() - oracle_rank(a), oracle_diagonal(a)};
        std::erase_if(group.torsion, [](const Integer& s) { return s <= 1; });
        const CokernelBasis basis = cokernel_basis(a, Side::rows);
        ASSERT_EQ(basis.group, group);
        const std::vector<Integer> zero(group.torsion.size() + group.free_rank);
        ASSERT_EQ(basis.generators.rows(), zero.size());
        for (std::size_t i = 0; i < a.rows(); ++i) EXPECT_EQ(basis.coordinates(a.row(i)), zero);
        for (std::size_t i = 0; i < zero.size(); ++i) {
            std::vector<Integer> unit = zero;
            unit[i] = 1;
            EXPECT_EQ(basis.coordinates(basis.generators.row(i)), unit);
        }
        EXPECT_EQ(cokernel(a, Side::rows), group);
        EXPECT_EQ(cokernel(SparseMatrix(a.transposed())), group);
        EXPECT_EQ(cokernel_basis(SparseMatrix(a.transposed())), basis);
    }
}

TEST(Cokernel, SmallMatricesGetShortGenerators) {
    Random random(11);
    EXPECT_LT(largest_entry(cokernel_basis(random_matrix(random, 22, 20, 4)).generators), 100);
}

TEST(Cokernel, RefusesAVectorOfAnotherLength) {
    EXPECT_THROW((void)cokernel_basis(Matrix{{2}, {4}}).coordinates(std::vector<Integer>(3)), InputError);
}

TEST(Cokernel, OnlyTheBasisNeedsADenseMatrix) {
    const SparseMatrix a(3'000'000, 2'000'000, {{7, 5, 6}});
    EXPECT_EQ(cokernel(a), (AbelianGroup{2'999'999, {6}}));
    EXPECT_THROW(cokernel_basis(a), ResourceError);
}

TEST(IntegerSolve, GivesASolutionOrAProof) {
    Random random(8);
    std::size_t proofs = 0;
    for (const Matrix& a : lattice_samples(8, 160)) {
        const Matrix solvable = a * random_matrix(random, a.cols(), random.below(4), 6);
        Matrix saturated = solvable;
        Integer content;
        for (const Integer& x : solvable.entries()) content = detail::gcd(content, x);
        for (Integer& x : saturated.entries()) x /= content == 0 ? 1 : content;
        for (const Matrix& b : {solvable, saturated, random_matrix(random, a.rows(), 2, 3)}) {
            SCOPED_TRACE(::testing::Message() << a << b);
            const IntegerSolution result = solve_integer(a, b);
            ASSERT_NE(result.X.has_value(), result.obstruction.has_value());
            if (result.X) {
                EXPECT_EQ(a * *result.X, b);
                continue;
            }
            ++proofs;
            EXPECT_TRUE(is_integral(result.obstruction->numerator * a, result.obstruction->denominator));
            EXPECT_FALSE(is_integral(result.obstruction->numerator * b, result.obstruction->denominator));
        }
    }
    EXPECT_GT(proofs, 100U);
    EXPECT_THROW(solve_integer(Matrix(2, 2), Matrix(3, 1)), InputError);
}

TEST(IntegerSolve, KernelIsSaturatedAndComplete) {
    for (const Matrix& a : lattice_samples(9, 160)) {
        SCOPED_TRACE(a);
        const Matrix kernel = integer_kernel(a);
        const std::size_t nullity = a.cols() - oracle_rank(a);
        EXPECT_EQ(a * kernel, Matrix(a.rows(), nullity));
        EXPECT_EQ(oracle_diagonal(kernel), std::vector<Integer>(nullity, 1));
    }
}

TEST(IntegerSolve, SmallSystemsGetShortAnswers) {
    Random random(10);
    const Matrix a = random_matrix(random, 4, 16, 8);
    EXPECT_LT(largest_entry(integer_kernel(a)), 20);
    EXPECT_LT(largest_entry(solve_integer(a, random_matrix(random, 4, 1, 8)).X.value()), 20);
}

}  // namespace
}  // namespace smith::testing
