// Matrices over Z/m, which are read only for a question modulo a divisor of m.
#pragma once

#include <optional>
#include <string_view>

#include "io/source/source.hpp"

namespace smith::detail {

/// Whether the entries of a matrix modulo m determine it modulo the source's modulus.
bool suits_modulus(const Integer& m, const Source& source);
/// Fails unless they do. `what` is the text that names the ring.
void require_residues(const Integer& m, std::string_view what, const Source& source);

/// A field's size is a power of a prime, and so is prime unless it is a higher power.
bool is_higher_power(const Integer& size);
/// Whether a function of this name makes Z/m of m, as Zmod does, or the field of m elements.
bool names_residue_ring(std::string_view function);
/// The same as require_residues for that ring. Fails on a field whose size is no prime.
void require_residue_ring(std::string_view function, const Integer& size, const Source& source);

/// GAP's Z(p)^k, where Z(p) is the least primitive root.
Integer power_of_primitive_root(const Integer& p, const Integer& k, std::string_view what, const Source& source);

}  // namespace smith::detail
