// A bound on a determinant from floating point, with every rounding error accounted for.
#pragma once

#include <vector>

#include "arith/operand.hpp"

namespace smith::detail {

/// The relative error of one operation, in any rounding mode.
constexpr double roundoff = 0x1p-52;
/// The errors of a Cholesky factor need 1.04 in the shift, and the rest bounds the inverse.
constexpr double shift_factor = 1.05;
/// Far above the range in which underflows could matter.
constexpr double least_bound_pivot = 0x1p-200;

/// At least the floor of 2^exponent times the product of numbers that are each within a roundoff of `factors`.
Integer product_rounded_up(const std::vector<double>& factors, slong exponent);

struct DeterminantBound {
    /// |det A| does not exceed this.
    Integer value;
    /// The 2-norm of A^-1 is at most 2^inverse_bits value / |det A|.
    slong inverse_bits = 0;

    void describe(Archive& archive) { archive(value, inverse_bits); }
};

/// With the bound on the inverse that Cramer's rule gives, for a matrix of this order with entries of this length.
DeterminantBound with_crude_inverse(Integer value, std::size_t order, std::size_t bits);

/// For a square matrix. It is within a small fraction of a bit unless the scaled A has singular values below about
/// n 2^-26, and never much above Hadamard's bound.
DeterminantBound determinant_bound(const Operand& a, Context& context);

/// B_ij = A_ij 2^-(rows[i] + cols[j]) has a largest entry in [1/2, 1) in each row and column that is not zero.
struct Scaling {
    Scaling(const Operand& a, Context& context);

    /// det A = 2^determinant_bits() det B
    [[nodiscard]] slong determinant_bits() const;
    /// |A^-1| <= 2^inverse_bits() |B^-1|
    [[nodiscard]] slong inverse_bits() const;

    /// None of `cols` is positive, and none of `rows` passes the length of the longest entry.
    std::vector<slong> rows, cols;
};

/// The bound for 2^exponent det B, with inverse_bits for B itself, from the computed upper triangle of a matrix H for
/// which H - B B^T is positive semidefinite. Each H_ii is at least 1/4, and entry (i, j) is off by at most `roundoffs`
/// times 2^-52 sqrt(H_ii H_jj).
DeterminantBound bound_from_gram(Grid<double> h, const Division& rows, double roundoffs, slong exponent,
                                 Context& context);

}  // namespace smith::detail
