#ifdef __x86_64__

#include <immintrin.h>

#include "backend/kernels/longs.hpp"

namespace smith::detail {
namespace {

struct Avx512Ifma {
    using Words = std::uint64_t __attribute__((vector_size(64)));
    static Words add_low(Words sum, Words a, Words b) {
        return Words(_mm512_madd52lo_epu64(__m512i(sum), __m512i(a), __m512i(b)));
    }
    static Words add_high(Words sum, Words a, Words b) {
        return Words(_mm512_madd52hi_epu64(__m512i(sum), __m512i(a), __m512i(b)));
    }
};

}  // namespace

void multiply_longs_by_ifma(const LongProduct& product, LongTile& tile) { multiply_longs<Avx512Ifma>(product, tile); }

}  // namespace smith::detail

#endif
