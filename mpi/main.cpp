#include <optional>

#include "process.hpp"
#include "run.hpp"
#include "transport.hpp"
#include "watch.hpp"

int main(int argc, char** argv) {
    const smith::cli::ProcessGuard guard(smith::cli::Ending::exit_of_mpi_or_blas);
    int thread_support = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_MULTIPLE, &thread_support);
    int status = 0;
    {
        std::optional<smith::cli::Watch> watch;
        if (thread_support == MPI_THREAD_MULTIPLE) watch.emplace(MPI_COMM_WORLD);
        smith::detail::MpiTransport transport(MPI_COMM_WORLD);
        status = smith::cli::run_on_ranks(argc, argv, transport);
        // A launcher kills the rest when one rank ends with a status, so none ends before the first has had its say.
        MPI_Bcast(&status, 1, MPI_INT, 0, MPI_COMM_WORLD);
    }
    MPI_Finalize();
    return status;
}
