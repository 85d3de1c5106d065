// Dividing a finite group by many more relations, of which most follow from the others.
#pragma once

#include <functional>

#include "groups/chain.hpp"
#include "runtime/context.hpp"
#include "smith/massager.hpp"
#include "smith/solve.hpp"

namespace smith::detail {

/// The rows [begin, end) of some relations, times the coordinates.
using RowImages = std::function<Matrix(const Matrix& coordinates, std::size_t begin, std::size_t end)>;

/// Z^n modulo some relations, as a sum of cyclic groups.
struct FiniteQuotient {
    Chain orders;
    /// n x k. A row vector times column j is its j-th coordinate.
    Matrix coordinates;
    /// A row for each summand: its generator, or any linear function of that.
    Matrix carried;

    /// Divides by the elements with these coordinates.
    void divide(const Matrix& images, Context& context);

    /// The same for `count` relations.
    void divide(std::size_t count, const RowImages& images, Context& context);
};

/// The torsion of [A11 A12; A21 A22], whose rank is the order of A11. It takes the massager of A11, the transpose of
/// A11^-1 A12 unless that is integral, and the `count` rows of A21.
Chain torsion_beside_block(Massager massager, const RationalMatrix& border, std::size_t count, const RowImages& images,
                           Context& context);

}  // namespace smith::detail
