// Solving with the pivots and cores of a decomposition, one by one.
#pragma once

#include "logged/decomposition.hpp"

namespace smith::detail {

/// Sparse vectors over one denominator.
struct Fractions {
    Vectors numerators;
    Integer denominator = 1;
};

struct PartSolution {
    /// The solutions, if there are any.
    std::optional<Fractions> x;
    /// If integers were asked for and there are none: one row whose product is integral with the parts, but not with y.
    Fractions obstruction{};
};

/// Where the entries of a solution lie: in the ring of the parts, or in the fractions of Z.
enum class Domain { rationals, ring };

/// Solves R^T A C x = y for each vector y. It uses no log.
PartSolution solve_with_parts(const Decomposition& parts, Vectors y, Domain domain, Context& context);

}  // namespace smith::detail
