// Uses all of <smith/mpi.hpp> of release dc281ad, on any number of ranks. Takes a file with the matrix diag(2, 3).
#include <iostream>
#include <smith/mpi.hpp>

int main(int count, char** arguments) {
    int support = 0;
    MPI_Init_thread(&count, &arguments, MPI_THREAD_FUNNELED, &support);
    try {
        namespace mpi = smith::mpi;
        const mpi::Input file = std::string(arguments[1]);
        const mpi::Rows rule{
            .rows = 2, .cols = 2, .fill = [](std::size_t i, std::span<smith::Integer> row) { row[i] = i + 2; }};
        bool holds = mpi::smith_form(MPI_COMM_WORLD, file) == mpi::smith_form(MPI_COMM_WORLD, rule, {}) &&
                     mpi::rank(MPI_COMM_WORLD, rule) == 2 && mpi::determinant(MPI_COMM_WORLD, file, {}) == 6 &&
                     mpi::massager(MPI_COMM_WORLD, rule).S.size() == 1 &&
                     mpi::solve(MPI_COMM_WORLD, rule, {{1}, {1}}).value().denominator == 6;
        mpi::together(MPI_COMM_WORLD, {}, [&](const smith::Options& shared) {
            holds = smith::determinant(smith::Matrix{{5}}, shared) == 5 && holds;
        });
        std::cout << (holds ? "done\n" : "failed\n");
    } catch (const std::exception& error) {
        std::cout << error.what() << '\n';
    }
    MPI_Finalize();
}
