// Subgroups, quotients, kernels and equations in a finite sum of cyclic groups. The summands Z are passed over, and so
// are the coordinates in them.
#pragma once

#include "abelian/elements.hpp"

namespace smith::detail {

Section finite_subgroup(const Orders& orders, const Vectors& elements, Generators generators, Context& context);
Section finite_quotient(const Orders& orders, const Vectors& elements, Generators generators, Context& context);
/// Of the homomorphism that sends generator j of the source to images[j].
Section finite_kernel(const Orders& source, const Orders& target, const Vectors& images, Generators generators,
                      Context& context);
Expressions finite_expressions(const Orders& orders, const Vectors& elements, const Vectors& targets, Context& context);

}  // namespace smith::detail
