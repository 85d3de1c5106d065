#include "backend/kernels/generic.hpp"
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
};

}  // namespace

constinit const detail::Kernels wide_kernels = detail::GenericKernels<WideTiles>::table("wide", true);

}  // namespace smith::testing
