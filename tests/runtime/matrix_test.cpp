#include "smith/matrix.hpp"

#include <gtest/gtest.h>

#include "smith/error.hpp"

namespace smith {

TEST(Matrix, MultipliesAndTransposes) {
    const Matrix a{{1, 2, 3}, {4, 5, 6}};
    EXPECT_EQ(a * a.transposed(), (Matrix{{14, 32}, {32, 77}}));
    EXPECT_EQ(Matrix(2, 0) * Matrix(0, 3), Matrix(2, 3));
    EXPECT_THROW(a * a, InputError);
}

TEST(Matrix, RefusesBadShapes) {
    EXPECT_THROW((Matrix{{1, 2}, {3}}), InputError);
    EXPECT_THROW(Matrix(2, 2, {1, 2, 3}), InputError);
    EXPECT_THROW(Matrix(std::size_t{1} << 32, std::size_t{1} << 32), ResourceError);
}

TEST(SparseMatrix, SortsAddsAndDropsZeros) {
    const SparseMatrix a(2, 3, {{1, 2, 5}, {0, 1, 1}, {1, 2, 2}, {0, 1, -1}, {1, 0, 4}, {1, 2, 1}});
    EXPECT_EQ(a.entries().size(), 2U);
    EXPECT_EQ(a.dense(), (Matrix{{0, 0, 0}, {4, 0, 8}}));
    EXPECT_EQ(a.transposed(), SparseMatrix(a.dense().transposed()));
    EXPECT_THROW(SparseMatrix(2, 2, {{2, 0, 1}}), InputError);
}

}  // namespace smith
