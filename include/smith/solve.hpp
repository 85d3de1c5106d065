#pragma once

#include <optional>

#include "smith/matrix.hpp"
#include "smith/options.hpp"

namespace smith {

/// numerator / denominator, with the least positive denominator.
struct RationalMatrix {
    Matrix numerator;
    Integer denominator = 1;

    friend bool operator==(const RationalMatrix&, const RationalMatrix&) = default;
};

/// A rational X with A X = B, for A of any shape; empty if there is none.
/// Throws InputError unless A and B have the same number of rows.
SMITH_API std::optional<RationalMatrix> solve(const Matrix& a, const Matrix& b, const Options& options = {});

/// Exactly one of the two members is set.
struct IntegerSolution {
    /// An integer X with A X = B. Adding vectors of the integer kernel to its columns gives all the others.
    std::optional<Matrix> X;
    /// The proof that there is none: a rational row y for which y A is integral and y B is not.
    std::optional<RationalMatrix> obstruction;

    friend bool operator==(const IntegerSolution&, const IntegerSolution&) = default;
};

/// For A of any shape. Throws InputError unless A and B have the same number of rows.
SMITH_API IntegerSolution solve_integer(const Matrix& a, const Matrix& b, const Options& options = {});

/// The cols - rank columns of the result are a basis of {x in Z^cols : A x = 0}, LLL-reduced if A is small.
SMITH_API Matrix integer_kernel(const Matrix& a, const Options& options = {});

}  // namespace smith
