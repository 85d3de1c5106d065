// smith::mpi through its shared library, under mpirun. The argument is a file of the Vandermonde matrix of order 211.
#include <gtest/gtest.h>

#include "smith/mpi.hpp"

namespace {

using namespace smith;

constexpr std::size_t order = 211;
const char* path = nullptr;

int own_rank() {
    int index = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &index);
    return index;
}

void fill_row(std::size_t i, std::span<Integer> row) {
    std::size_t power = 1;
    for (Integer& entry : row) entry = std::exchange(power, power * i % order);
}

TEST(Mpi, RulesAndFilesGiveTheAnswersOfOneProcess) {
    const Matrix a = std::get<Matrix>(read_matrix(path));
    int filled = 0;
    const mpi::Rows rule{order, order, [&](std::size_t i, std::span<Integer> row) {
                             fill_row(i, row);
                             ++filled;
                         }};
    EXPECT_EQ(mpi::smith_form(MPI_COMM_WORLD, rule).torsion, smith_form(a).torsion);
    MPI_Allreduce(MPI_IN_PLACE, &filled, 1, MPI_INT, MPI_SUM, MPI_COMM_WORLD);
    EXPECT_EQ(filled, order);
    EXPECT_EQ(mpi::determinant(MPI_COMM_WORLD, path), determinant(a));
    EXPECT_EQ(mpi::rank(MPI_COMM_WORLD, mpi::Rows{3, 4, fill_row}), 3);
    EXPECT_TRUE(mpi::massager(MPI_COMM_WORLD, rule).M == massager(a).M);
    Matrix b(order, 1);
    b(5, 0) = 1;
    const RationalMatrix x = mpi::solve(MPI_COMM_WORLD, path, b).value();
    b(5, 0) = x.denominator;
    EXPECT_TRUE(a * x.numerator == b);
}

TEST(Mpi, AFailureLeavesTheCommunicatorUsable) {
    const mpi::Rows faulty{order, order, [](std::size_t i, std::span<Integer>) {
                               if (i == 20) throw InputError("row 20");
                           }};
    EXPECT_THROW(mpi::rank(MPI_COMM_WORLD, faulty), InputError);
    const Options stopping{.should_stop = [] { return own_rank() == 0; }};
    EXPECT_THROW(mpi::smith_form(MPI_COMM_WORLD, path, stopping), Interrupted);
    EXPECT_THROW(mpi::rank(MPI_COMM_NULL, path), InputError);
    EXPECT_EQ(mpi::rank(MPI_COMM_WORLD, path), order);
}

TEST(Mpi, AnyFunctionRunsTogetherOnAPartOfTheRanks) {
    MPI_Comm part = MPI_COMM_NULL;
    MPI_Comm_split(MPI_COMM_WORLD, own_rank() % 2, 0, &part);
    const Matrix a = std::get<Matrix>(read_matrix(path));
    const std::vector<SparseMatrix> maps{SparseMatrix(a)};
    std::vector<AbelianGroup> groups;
    mpi::together(part, {}, [&](const Options& shared) { groups = homology(maps, shared); });
    EXPECT_EQ(groups.front().torsion, smith_form(a).torsion);
    MPI_Comm_free(&part);
}

}  // namespace

int main(int argc, char** argv) {
    MPI_Init(&argc, &argv);
    testing::InitGoogleTest(&argc, argv);
    path = argv[1];
    const int status = RUN_ALL_TESTS();
    MPI_Finalize();
    return status;
}
