// Big integers as rows of doubles in base 2^bits, so that BLAS can multiply them.
#pragma once

#include <cstddef>

#include "base/fmpz.hpp"
#include "base/grid.hpp"

namespace smith::detail {

void split_into_several_chunks(const Integer& x, std::size_t bits, double* chunks, std::size_t count,
                               std::size_t stride);

/// Writes `count` chunks below 2^bits, each with the sign of x, `stride` apart. They must hold x. bits <= 52.
inline void split_into_chunks(const Integer& x, std::size_t bits, double* chunks, std::size_t count,
                              std::size_t stride) {
    if (count != 1) return split_into_several_chunks(x, bits, chunks, count, stride);
    *chunks = static_cast<double>(*raw(x));
}

/// The sum of chunks[u stride] 2^(u bits), for integer chunks of any sign up to 2^53.
Integer join_chunks(const double* chunks, std::size_t count, std::size_t stride, std::size_t bits);

/// So many exact sums add up within a limb, with room for the carries of joining them.
constexpr std::size_t longest_diagonal = 256;
/// The sum of chunks(u, v) 2^(bits (u + v)). The shorter side is at most longest_diagonal.
Integer join_diagonals(View<const double> chunks, std::size_t bits);

}  // namespace smith::detail
