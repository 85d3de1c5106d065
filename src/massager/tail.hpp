// The tail: the part of the group at chosen primes, by elimination.
#pragma once

#include <vector>

#include "arith/operand.hpp"
#include "groups/basis.hpp"

namespace smith::detail {

/// A basis of {x : A x = 0 mod m} / m, for A of any shape. Its orders are the gcd(s_i, m) above 1, with s_i = 0 for
/// each column past the rank.
Basis kernel_modulo(const Operand& a, const Integer& m, bool with_vectors, Context& context);

/// What one elimination takes.
struct TailPart {
    Integer modulus;
    /// Not 0 if the modulus is a power of a short prime, and too long for a word.
    std::size_t prime = 0;
    std::size_t exponent = 0;

    [[nodiscard]] Cost cost(const Model& model) const;
};

/// Coprime factors of m, the largest first: as many prime powers together as fit a word.
std::vector<TailPart> tail_parts(const Integer& m, const Context& context);

}  // namespace smith::detail
