// The kernel modulo a long power of a short prime, with all elimination in words.
#pragma once

#include "arith/operand.hpp"
#include "groups/basis.hpp"

namespace smith::detail {

/// A basis of {x : A x = 0 mod p^e} / p^e, for a prime p up to double_modulus_limit.
Basis kernel_by_layers(const Operand& a, std::size_t p, std::size_t e, bool with_vectors, Context& context);

}  // namespace smith::detail
