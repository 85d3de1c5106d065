#include "backend/kernels/generic.hpp"
#include "backend/kernels/longs.hpp"
#include "support/settings.hpp"

namespace smith::testing {
namespace {

struct WideTiles {
    using Lanes = std::int32_t __attribute__((vector_size(64)));
    using Floats = float __attribute__((vector_size(32)));
    using Doubles = double __attribute__((vector_size(64)));
    static Doubles widen(const float* source) { return detail::portable_widen<Doubles>(source); }
    static constexpr std::size_t tile_rows = 6;
    static constexpr std::size_t tile_vectors = 4;
    static Lanes multiply_add(Lanes sum, Lanes a, Lanes b) { return detail::portable_multiply_add(sum, a, b); }
    static Lanes multiply_add_bytes(Lanes sum, Lanes a, Lanes b) {
        return detail::portable_multiply_add_bytes(sum, a, b);
    }
};

struct PortableLongs {
    using Words = std::uint64_t __attribute__((vector_size(64)));
    static constexpr std::uint64_t mask = (std::uint64_t{1} << 52) - 1;
    static Words add_low(Words sum, Words a, Words b) { return sum + ((a * b) & mask); }
    static Words add_high(Words sum, Words a, Words b) {
        for (int k = 0; k < 8; ++k)
            sum[k] += static_cast<std::uint64_t>(__uint128_t{a[k] & mask} * (b[k] & mask) >> 52);
        return sum;
    }
};

}  // namespace

constinit const detail::Kernels wide_kernels = [] {
    detail::Kernels table = detail::GenericKernels<WideTiles>::table("wide", true);
    table.multiply_longs = detail::multiply_longs<PortableLongs>;
    return table;
}();

}  // namespace smith::testing
