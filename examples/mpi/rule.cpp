// The Smith form of a matrix that is given by a rule, so that each rank makes only its own rows.
#include <iostream>
#include <numeric>

#include <smith/mpi.hpp>

int main(int argc, char** argv) {
    int thread_support = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &thread_support);
    const auto fill = [](std::size_t i, std::span<smith::Integer> row) {
        for (std::size_t j = 0; j < row.size(); ++j) row[j] = std::gcd(i + 1, j + 1);
    };
    const smith::SmithForm form = smith::mpi::smith_form(MPI_COMM_WORLD, smith::mpi::Rows{200, 200, fill});
    int rank = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    if (rank == 0) std::cout << form.torsion.size() << " factors above 1\n";
    MPI_Finalize();
}
