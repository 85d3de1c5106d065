#ifdef __x86_64__

#include "backend/kernels/avx512.hpp"

namespace smith::detail {
namespace {

struct Avx512 : Avx512Shape<Avx512> {
    static Lanes multiply_add(Lanes sum, Lanes a, Lanes b) {
        sum = Lanes(_mm512_add_epi32(__m512i(sum), _mm512_madd_epi16(__m512i(a), __m512i(b))));
        asm("" : "+v"(sum));  // keeps the compiler from delaying the additions and running out of registers
        return sum;
    }
};

}  // namespace

constinit const Kernels avx512_kernels = GenericKernels<Avx512>::table("avx512", true);

}  // namespace smith::detail

#endif
