// Many matrices in one call, shared among the threads. The answers are exact, and in the order of the matrices.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "smith/form.hpp"
#include "smith/io.hpp"
#include "smith/matrix.hpp"
#include "smith/options.hpp"

namespace smith {

/// `count` matrices of one shape in the caller's memory, one after the other and each by rows.
/// A function throws InputError unless there are count * rows * cols entries.
struct MatrixStack {
    std::span<const std::int64_t> entries;
    std::size_t count = 0;
    std::size_t rows = 0;
    std::size_t cols = 0;
};

/// Row i holds the min(rows, cols) invariant factors of matrix i: ones first, zeros last.
SMITH_API Matrix smith_diagonals(const MatrixStack& stack, const Options& options = {});
SMITH_API std::vector<SmithForm> smith_forms(std::span<const AnyMatrix> matrices, const Ring& ring,
                                             const Options& options = {});
inline std::vector<SmithForm> smith_forms(std::span<const AnyMatrix> matrices, const Options& options = {}) {
    return smith_forms(matrices, Ring::integers(), options);
}

SMITH_API std::vector<std::size_t> ranks(const MatrixStack& stack, const Options& options = {});
SMITH_API std::vector<std::size_t> ranks(std::span<const AnyMatrix> matrices, const Options& options = {});
/// Throws InputError unless the ring is Z or its modulus is a prime.
SMITH_API std::vector<std::size_t> ranks(std::span<const AnyMatrix> matrices, const Ring& ring,
                                         const Options& options = {});

/// Throws InputError unless all are square.
SMITH_API std::vector<Integer> determinants(const MatrixStack& stack, const Options& options = {});
SMITH_API std::vector<Integer> determinants(std::span<const AnyMatrix> matrices, const Options& options = {});
SMITH_API std::vector<Integer> determinants(std::span<const AnyMatrix> matrices, const Ring& ring,
                                            const Options& options = {});

/// Reads a text file, or standard input for "-", that holds matrices one a line or between empty lines. They go to
/// `on_batch` in order, as they arrive, on the caller's thread. InputError is thrown after all that precede the fault.
SMITH_API void read_matrices(const std::string& path, const std::function<void(std::span<const AnyMatrix>)>& on_batch,
                             const ReadOptions& reading = {}, const Options& options = {});

}  // namespace smith

// Programs that include this header alone also get the released names of what it declares.
#include "smith/released.hpp"
