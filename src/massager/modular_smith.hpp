// The Smith form of a matrix over Z/s, as a basis of the group that its rows generate.
#pragma once

#include <cstddef>
#include <vector>

#include "core/context.hpp"
#include "smith/matrix.hpp"

namespace smith::detail {

struct SparseTerm {
    std::size_t index = 0;
    Integer value;
};
using SparseVector = std::vector<SparseTerm>;

/// The element vector / order of (Q/Z)^n.
struct Generator {
    Integer order;
    /// Reduced modulo the order.
    std::vector<Integer> vector;
    /// witness . vector = 1, and witness . v = 0 for each later generator v, modulo the order of v.
    SparseVector witness;
    /// vector / order = combination . rows / s (mod 1). Empty unless asked for.
    std::vector<Integer> combination;
};

/// A basis of the subgroup of (Q/Z)^n that rows / s generate. Each order is above 1 and divides the one before.
std::vector<Generator> modular_smith(Matrix rows, const Integer& s, bool with_combinations, Context& context);

/// The orders alone.
std::vector<Integer> modular_smith_orders(Matrix rows, const Integer& s, Context& context);

/// witness . vector, not reduced.
Integer dot(const SparseVector& witness, std::span<const Integer> vector);

}  // namespace smith::detail
