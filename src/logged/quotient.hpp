// Dividing a finite group by many more relations, of which most follow from the others.
#pragma once

#include <functional>

#include "groups/chain.hpp"
#include "runtime/context.hpp"
#include "smith/matrix.hpp"

namespace smith::detail {

/// Z^n modulo some relations, as a sum of cyclic groups.
struct FiniteQuotient {
    Chain orders;
    /// n x k. A row vector times column j is its j-th coordinate.
    Matrix coordinates;
    /// A row for each summand: its generator, or any linear function of that.
    Matrix carried;

    /// Divides by the elements with these coordinates.
    void divide(const Matrix& images, Context& context);

    /// The same for `count` relations, where images(begin, end) gives some of them times the coordinates.
    void divide(std::size_t count, const std::function<Matrix(std::size_t, std::size_t)>& images, Context& context);
};

}  // namespace smith::detail
