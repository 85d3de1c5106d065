// Finite subgroups G of (Q/Z)^n, and the lattices that they define.
#pragma once

#include <vector>

#include "groups/arithmetic.hpp"
#include "lattice/triangular.hpp"
#include "runtime/context.hpp"

namespace smith::detail {

/// A basis D of the lattice G + Z^n: the numerators with stored column j divided by moduli[j].
/// Its diagonal holds reciprocals of integers, and its other entries lie in [-1/2, 1/2].
struct Echelon {
    Triangular numerators;
    std::vector<Integer> moduli;

    /// D^-1, a basis of the lattice {v : v g is an integer for each g in G}.
    [[nodiscard]] Triangular inverse(Context& context) const;
    /// The Hermite basis of that lattice.
    [[nodiscard]] Triangular hermite_basis(Context& context) const;
};

/// Of the group that these vectors of n entries generate.
Echelon echelon_basis(std::vector<Generator> generators, std::size_t n, Context& context);

struct DualGroup {
    std::vector<Generator> generators;
    /// Whether they are independent, each order dividing the next.
    bool is_smith_basis = true;
};

/// {x in (Q/Z)^n : square x = 0 and more_rows x = 0}, for a nonsingular `square`.
DualGroup dual_group(const Matrix& square, const Matrix& more_rows, Context& context);

}  // namespace smith::detail
