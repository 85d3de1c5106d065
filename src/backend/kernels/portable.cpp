#include "backend/kernels/generic.hpp"

namespace smith::detail {
namespace {

struct Portable {
    using Lanes = std::int32_t __attribute__((vector_size(16)));
    using Floats = float __attribute__((vector_size(16)));
    using Doubles = double __attribute__((vector_size(16)));
    static Doubles widen(const float* source) { return portable_widen<Doubles>(source); }
    static constexpr std::size_t tile_rows = 3;
    static constexpr std::size_t tile_vectors = 2;
    static Lanes multiply_add(Lanes sum, Lanes a, Lanes b) { return portable_multiply_add(sum, a, b); }
};

}  // namespace

constinit const Kernels portable_kernels = GenericKernels<Portable>::table("portable", false);

}  // namespace smith::detail
