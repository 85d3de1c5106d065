// Sums and multiples of elements of (Q/Z)^n.
//
// Between an update and normalise(), `order` may be a multiple of the true one, and short entries may be unreduced.
#pragma once

#include <vector>

#include "groups/generator.hpp"
#include "runtime/context.hpp"

namespace smith::detail {

/// Row i of the numerators over moduli[i].
std::vector<Generator> generators_of_rows(Matrix numerators, std::span<const Integer> moduli, Context& context);

/// Brings the entries into [0, order), and the order down to the true one.
void normalise(Generator& x);

/// The numerators of x taken over another modulus, in [0, modulus).
Generator with_order(const Generator& x, const Integer& modulus, Context& context);

/// a x + b y, normalised, of the length of y. x may be empty if its order is 1.
Generator linear_combination(const Integer& a, const Generator& x, const Integer& b, const Generator& y,
                             Context& context);

/// target.vector += factor * source.vector, modulo the target's order.
struct GeneratorUpdate {
    Generator* target;
    Integer factor;
    /// Reduced, and at least as long as the target.
    const Generator* source;
};

/// The targets must be distinct, and none of them a source.
void apply_updates(const std::vector<GeneratorUpdate>& updates, Context& context);

}  // namespace smith::detail
