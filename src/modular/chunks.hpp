// Big integers as rows of doubles in base 2^bits, so that BLAS can multiply them.
#pragma once

#include <cstddef>

#include "smith/integer.hpp"

namespace smith::detail {

/// Writes `count` chunks below 2^bits, each with the sign of x, `stride` apart. They must hold x. bits <= 52.
void split_into_chunks(const Integer& x, std::size_t bits, double* chunks, std::size_t count, std::size_t stride);

/// The sum of chunks[u stride] 2^(u bits), for integer chunks of any sign up to 2^53.
Integer join_chunks(const double* chunks, std::size_t count, std::size_t stride, std::size_t bits);

}  // namespace smith::detail
