// NEON cannot add two neighbouring products of shorts at once. It multiplies half a vector of shorts by one short,
// so here each vector of a strip holds four entries of an even row of B, and then the four below them.
#ifdef __aarch64__

#ifndef __clang__
#pragma GCC optimize("no-schedule-insns")  // or GCC moves the sums from register to register in the inner loop
#endif

#include <arm_neon.h>

#include "backend/kernels/generic.hpp"

namespace smith::detail {
namespace {

struct Neon {
    using Lanes = int32x4_t;
    using Floats = float __attribute__((vector_size(16)));
    using Doubles = float64x2_t;
    static Doubles widen(const float* source) { return vcvt_f64_f32(vld1_f32(source)); }
    static constexpr std::size_t tile_rows = 4;  // with six, GCC runs out of registers: see bench/neon.py --shapes
    static constexpr std::size_t tile_vectors = 4;
    static int16x4_t pair_operand(std::int32_t pair) { return vcreate_s16(static_cast<std::uint32_t>(pair)); }
    static Lanes multiply_add(Lanes sum, int16x4_t pair, Lanes b) {
        const int16x8_t rows = vreinterpretq_s16_s32(b);
        return vmlal_high_lane_s16(vmlal_lane_s16(sum, vget_low_s16(rows), pair, 0), rows, pair, 1);
    }
};

constexpr Kernels generic = GenericKernels<Neon>::table("neon", true);

/// Packs as the other tables do, and then parts the two rows in each vector.
template <auto Pack>
void pack_in_halves(const Short* b, std::size_t stride, std::size_t depth, std::size_t cols, Short* strip) {
    Pack(b, stride, depth, cols, strip);
    for (const Short* const end = strip + (depth + depth % 2) * generic.strip_width; strip != end; strip += 8) {
        const int16x4x2_t rows = vld2_s16(strip);
        vst1q_s16(strip, vcombine_s16(rows.val[0], rows.val[1]));
    }
}

}  // namespace

constinit const Kernels neon_kernels = [] {
    Kernels table = generic;
    table.pack = pack_in_halves<generic.pack>;
    table.pack_transposed = pack_in_halves<generic.pack_transposed>;
    return table;
}();

}  // namespace smith::detail

#endif
