// Linear systems. With Side::rows the unknowns are rows: X A = B, and an obstruction is a column.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "smith/kernel.hpp"
#include "smith/ring.hpp"
#include "smith/storage.hpp"

namespace smith {

/// numerator / denominator, with the least positive denominator.
struct RationalMatrix {
    Matrix numerator;
    Integer denominator = 1;

    friend bool operator==(const RationalMatrix&, const RationalMatrix&) = default;
};

/// An X with A X = B, for A of any shape; empty if there is none. Over Z it is rational, and over Z/m its denominator
/// is 1. It costs one elimination, and over Z a lifting for each vector. Throws InputError unless the shapes fit.
SMITH_API std::optional<RationalMatrix> solve(MatrixView a, const Matrix& b, const Ring& ring,
                                              Side side = Side::columns, const Options& options = {});
inline std::optional<RationalMatrix> solve(MatrixView a, const Matrix& b, const Options& options = {}) {
    return solve(a, b, Ring::integers(), Side::columns, options);
}
inline std::optional<RationalMatrix> solve(const Matrix& a, const Matrix& b, const Options& options = {}) {
    return solve(MatrixView(a), b, options);
}

/// Exactly one of the two members is set.
struct IntegerSolution {
    /// An integer X with A X = B. Adding vectors of the integer kernel to its columns gives all the others.
    std::optional<Matrix> X;
    /// The proof that there is none: a rational row y for which y A is integral and y B is not.
    std::optional<RationalMatrix> obstruction;

    friend bool operator==(const IntegerSolution&, const IntegerSolution&) = default;
};

/// For A of any shape. It costs at most a compact pair of multipliers. Throws InputError unless the shapes fit.
SMITH_API IntegerSolution solve_integer(MatrixView a, const Matrix& b, Side side, const Options& options);
inline IntegerSolution solve_integer(MatrixView a, const Matrix& b, const Options& options = {}) {
    return solve_integer(a, b, Side::columns, options);
}
inline IntegerSolution solve_integer(const Matrix& a, const Matrix& b, const Options& options = {}) {
    return solve_integer(MatrixView(a), b, options);
}

/// With Shortening::full, X is reduced modulo the basis that integer_kernel gives for that.
SMITH_API IntegerSolution solve_integer(MatrixView a, const Matrix& b, Shortening shortening, Side side,
                                        const Options& options = {});

/// The answer for each of several right sides.
struct Solutions {
    std::vector<bool> solvable;
    /// A solution for each, which is zero where there is none.
    Matrix X;

    friend bool operator==(const Solutions&, const Solutions&) = default;
};

/// Solves A x = b in integers for each column b of B. With moduli, equation i holds modulo moduli[i], or exactly if
/// that is 0. It costs a basis of the cokernel and the solutions; with moduli, an elimination for each of their coprime
/// parts. Throws InputError unless the shapes fit, and there is no modulus or one of at least 0 for each equation.
SMITH_API Solutions solve_each(MatrixView a, const Matrix& b, std::span<const Integer> moduli = {},
                               Side side = Side::columns, const Options& options = {});

}  // namespace smith
