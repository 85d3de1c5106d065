#ifdef __x86_64__

#include <immintrin.h>

#include "backend/kernels/generic.hpp"

namespace smith::detail {
namespace {

struct Avx2 {
    using Lanes = std::int32_t __attribute__((vector_size(32)));
    using Floats = float __attribute__((vector_size(32)));
    using Doubles = double __attribute__((vector_size(32)));
    static Doubles widen(const float* source) { return _mm256_cvtps_pd(_mm_loadu_ps(source)); }
    static constexpr std::size_t tile_rows = 6;
    static constexpr std::size_t tile_vectors = 2;
    static Lanes multiply_add(Lanes sum, Lanes a, Lanes b) {
        sum = Lanes(_mm256_add_epi32(__m256i(sum), _mm256_madd_epi16(__m256i(a), __m256i(b))));
        asm("" : "+x"(sum));  // keeps the compiler from delaying the additions and running out of registers
        return sum;
    }
};

}  // namespace

constinit const Kernels avx2_kernels = GenericKernels<Avx2>::table("avx2", true);

}  // namespace smith::detail

#endif
