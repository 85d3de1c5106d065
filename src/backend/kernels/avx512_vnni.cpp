#ifdef __x86_64__

#include "backend/kernels/avx512.hpp"

namespace smith::detail {
namespace {

struct Avx512Vnni : Avx512Shape<Avx512Vnni> {
    static Lanes multiply_add(Lanes sum, Lanes a, Lanes b) {
        return Lanes(_mm512_dpwssd_epi32(__m512i(sum), __m512i(a), __m512i(b)));
    }
    static Lanes multiply_add_bytes(Lanes sum, Lanes a, Lanes b) {
        return Lanes(_mm512_dpbusd_epi32(__m512i(sum), __m512i(b), __m512i(a)));
    }
};

}  // namespace

constinit const Kernels avx512_vnni_kernels = GenericKernels<Avx512Vnni>::table("avx512-vnni", true);

constinit const Kernels avx512_ifma_kernels = [] {
    Kernels table = GenericKernels<Avx512Vnni>::table("avx512-ifma", true);
    table.multiply_longs = multiply_longs_by_ifma;
    return table;
}();

}  // namespace smith::detail

#endif
