// Upper triangular matrices that differ from the identity in a few columns.
#pragma once

#include <span>

#include "base/shape.hpp"
#include "runtime/context.hpp"
#include "smith/matrix.hpp"

namespace smith::detail {

struct Triangular {
    /// The columns that are stored, ascending.
    Indices pivots;
    /// size x pivots.size()
    Matrix columns;

    [[nodiscard]] std::size_t size() const { return columns.rows(); }
    /// The whole matrix.
    [[nodiscard]] Matrix expanded() &&;
};

/// The X with X T = diag(d), where d is `diagonal` at the pivots and 1 elsewhere. X must be integral.
///
/// With moduli, the entries above the diagonal satisfy this only modulo moduli[j] in stored column j,
/// and are the least nonnegative ones that do.
Triangular inverse_times_diagonal(const Triangular& t, std::span<const Integer> diagonal,
                                  std::span<const Integer> moduli, Context& context);

/// B T^-1, which must be integral.
Matrix right_quotient(Matrix b, const Triangular& t, Context& context);

/// T B
Matrix multiply_triangular_by(const Triangular& t, Matrix b, Context& context);

}  // namespace smith::detail
