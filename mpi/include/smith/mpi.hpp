// smith on the ranks of an MPI communicator. Link smith::mpi, which has all of smith::smith in it. docs/mpi.md has
// more.
//
// Each function is collective: every rank calls it, with the same matrices, seed and method, and gets the answer that
// one process would. An exception on any rank is thrown on all of them, after which the communicator is still usable.
// MPI is called on the calling thread alone, so MPI_THREAD_FUNNELED is enough. Options::max_memory and Options::threads
// are for each rank.
#pragma once

#include <mpi.h>

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <variant>

#include "smith/smith.hpp"

namespace smith::mpi {

/// A matrix given by a rule. fill(i, row) writes row i over zeros, and is called on the one rank that holds it.
struct Rows {
    std::size_t rows = 0;
    std::size_t cols = 0;
    std::function<void(std::size_t, std::span<Integer>)> fill;
};

/// A file that the first rank can read, or a rule. No rank gets all of a rule, or of a large plain or .npy file.
using Input = std::variant<std::string, Rows>;

SMITH_API SmithForm smith_form(MPI_Comm ranks, const Input& a, const Options& options = {});
SMITH_API std::size_t rank(MPI_Comm ranks, const Input& a, const Options& options = {});
SMITH_API Integer determinant(MPI_Comm ranks, const Input& a, const Options& options = {});
SMITH_API Massager massager(MPI_Comm ranks, const Input& a, const Options& options = {});
SMITH_API std::optional<RationalMatrix> solve(MPI_Comm ranks, const Input& a, const Matrix& b,
                                              const Options& options = {});

/// Calls body(shared) on every rank. Any function of smith that is given `shared`, on this thread, is collective and
/// divides its dense work: that is how the ranks share `homology`. `shared` must not outlive the body.
SMITH_API void together(MPI_Comm ranks, const Options& options, const std::function<void(const Options& shared)>& body);

}  // namespace smith::mpi
