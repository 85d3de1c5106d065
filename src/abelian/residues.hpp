// The rank, the determinant and the cokernel over Z/m, in either storage.
#pragma once

#include "arith/input.hpp"
#include "runtime/context.hpp"
#include "smith/cokernel.hpp"

namespace smith::detail {

/// The group of a matrix that has this form over the ring.
AbelianGroup cokernel_of(SmithForm form, const Ring& ring, Side relations, const Context& context);

/// Throws InputError if the modulus is seen to be no prime.
void require_field(const Ring& ring);
/// Any ring that passes that test will do, as the form shows that the rank is the same at all its primes.
std::size_t compute_rank_over(const Ring& ring, const Input& a, Context& context);
/// The matrix must be square.
Integer compute_determinant_over(const Ring& ring, const Input& a, Context& context);

enum class CoordinateMap { omitted, wanted };
/// (Z/m)^rows modulo the columns.
AnyBasis basis_modulo(MatrixView a, const Ring& ring, CoordinateMap map, Context& context);

}  // namespace smith::detail
