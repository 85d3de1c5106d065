// Every operation under its one name, in every storage and over every ring.
#include <gtest/gtest.h>

#include <functional>
#include <type_traits>

#include "smith/smith.hpp"

namespace smith::testing {
namespace {

/// With factors 1, ..., 1, 2, 12, and with enough columns before them to take either route.
Matrix planted(std::size_t n) {
    Matrix a = Matrix::identity(n);
    a(n - 2, n - 2) = 4;
    a(n - 1, n - 1) = 6;
    for (std::size_t j = 1; j < n; ++j) a(j - 1, j) = a(j - 1, j - 1) * 3;
    return a;
}

Matrix reduced(Matrix a, const Ring& ring) {
    for (Integer& x : a.entries()) x = ring.is_integers() ? x : (x % ring.modulus() + ring.modulus()) % ring.modulus();
    return a;
}

template <class M>
class Overloads : public ::testing::Test {
protected:
    /// An AnyMatrix is sparse, as a dense one goes the way of a Matrix.
    static M stored(const Matrix& a) { return stored_as<M>(SparseMatrix(a)); }
};
using Storages = ::testing::Types<Matrix, SparseMatrix, AnyMatrix>;
TYPED_TEST_SUITE(Overloads, Storages, );

TYPED_TEST(Overloads, HoldOverEveryRing) {
    for (const std::size_t n : {3, 90}) {
        const Matrix dense = planted(n);
        const TypeParam a = TestFixture::stored(dense);
        for (const Ring& ring : {Ring::integers(), Ring::modulo(24)}) {
            EXPECT_EQ(smith_form(a, ring).torsion, (std::vector<Integer>{2, 12}));
            const BasicTransform<TypeParam> t = transform(a, ring);
            EXPECT_EQ(verify(a, t, ring).failure, "");
            for (const Side side : {Side::rows, Side::columns}) {
                const auto times = [&](const Matrix& x) {
                    return reduced(side == Side::rows ? x * dense : dense * x, ring);
                };
                const TypeParam h = hermite_form(a, ring, side);
                const auto [stored_h, stored_u] = hermite_transform(a, ring, side);
                const HermiteTransform both{to_dense(stored_h), to_dense(stored_u)};
                EXPECT_EQ(to_dense(h), both.H);
                EXPECT_EQ(times(both.U), both.H);
                EXPECT_EQ(times(solve(a, both.H, ring, side).value_or(RationalMatrix{dense}).numerator), both.H);
                const BasicKernel<TypeParam> kernel = integer_kernel(a, ring, side);
                EXPECT_EQ(kernel.orders, (ring.is_integers() ? std::vector<Integer>() : std::vector<Integer>{2, 12}));
                EXPECT_TRUE(SparseMatrix(times(to_dense(kernel.generators))).entries().empty());
            }
        }
    }
}

TYPED_TEST(Overloads, AreOverTheIntegersByDefault) {
    for (const std::size_t n : {3, 90}) {
        const Matrix dense = planted(n);
        const TypeParam a = TestFixture::stored(dense);
        EXPECT_EQ(smith_form(a), smith_form(a, Ring::integers()));
        EXPECT_EQ(rank(a), n);
        EXPECT_EQ(determinant(a), 24);
        EXPECT_FALSE(is_unimodular(a));
        EXPECT_EQ(verify(a, transform(a)).failure, "");
        EXPECT_EQ(verify(a, massager(a)).failure, "");
        EXPECT_EQ(hermite_form(a), hermite_transform(a).H);
        EXPECT_EQ(to_dense(integer_kernel(a)).cols(), 0);
        EXPECT_EQ(solve(a, dense), RationalMatrix{Matrix::identity(n)});
        EXPECT_EQ(solve_integer(a, dense).X, Matrix::identity(n));
        EXPECT_EQ(solve_integer(a, dense, Side::rows, {}).X, Matrix::identity(n));
        EXPECT_EQ(saturate(a).index, 24);
        EXPECT_EQ(cokernel(a).to_string(), "Z/2 + Z/12");
        EXPECT_EQ(to_dense(cokernel_basis(a, Summands::torsion).generators).rows(), 2);
    }
}

TEST(Arguments, BracesAndConversionsMakeADenseMatrixAndOptions) {
    static_assert(std::is_same_v<decltype(transform({{1}, {2}, {3}})), Transform>);
    static_assert(std::is_same_v<decltype(cokernel_basis(SparseMatrix(), Side::rows, {})), CokernelBasis>);
    const Matrix a{{2, 4}, {6, 8}};
    EXPECT_EQ(hermite_form({{2, 4}, {6, 8}}), hermite_form(std::cref(a)));
    EXPECT_EQ(massager({{2, 4}, {6, 8}}, {}), massager(std::cref(a)));
    EXPECT_EQ(integer_kernel({{1, 0}}, {}).rows(), 2);
    EXPECT_EQ(solve_integer({{2}}, {{4}}, {}).X, Matrix{{2}});
    EXPECT_EQ(solve({{2}}, {{4}}, {.threads = 1}), RationalMatrix{Matrix{{2}}});
    EXPECT_EQ(smith_form(a, {}), smith_form(SparseMatrix(a), {.seed = 1}));
}

TEST(Arguments, AModulusIsAtLeastTwo) {
    for (const int m : {1, 0, -5}) EXPECT_THROW(Ring::modulo(m), InputError);
}

}  // namespace
}  // namespace smith::testing
