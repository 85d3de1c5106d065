// What the two tables for AVX-512 share.
#pragma once

#include <immintrin.h>

#include "backend/kernels/generic.hpp"

namespace smith::detail {

/// `Table` is a type of the including file alone, so that each file gets code of its own.
template <class Table>
struct Avx512Shape {
    using Lanes = std::int32_t __attribute__((vector_size(64)));
    using Floats = float __attribute__((vector_size(32)));
    using Doubles = double __attribute__((vector_size(64)));
    static constexpr std::size_t tile_rows = 6;
    static constexpr std::size_t tile_vectors = 4;
    static Doubles widen(const float* source) { return _mm512_maskz_cvtps_pd(0xff, _mm256_loadu_ps(source)); }
};

}  // namespace smith::detail
