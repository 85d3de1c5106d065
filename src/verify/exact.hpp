// The few exact facts that the verifier needs, from FLINT alone.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "smith/matrix.hpp"
#include "verify/steps.hpp"

namespace smith::detail::exact {

// quotient.cpp

/// With short entries.
Matrix random_columns(std::size_t rows, std::size_t cols, Steps& steps);

/// a^-1 b for a square a; empty if a is singular or the quotient is not integral.
std::optional<Matrix> left_quotient(const Matrix& a, const Matrix& b, Steps& steps);

/// A positive divisor of det a, for a square a. It is most of the determinant of a random matrix.
Integer determinant_divisor(const Matrix& a, Steps& steps);

// determinant.cpp

/// A number b for which each minor of a with all its columns is below 2^b.
std::size_t minor_bits(const Matrix& a, Steps& steps);

/// Whether |det a| = divisor, for a positive number that is known to divide det a.
bool determinant_is(const Matrix& a, const Integer& divisor, Steps& steps);

/// det a, for a square a with at least one row.
Integer determinant_of(const Matrix& a, Steps& steps);

// primitive.cpp

/// Whether the columns of a are part of a basis of Z^rows; for a square a, whether it is unimodular.
bool is_primitive(const Matrix& a, Steps& steps);

// layout.cpp

/// Why s is not a chain of nonnegative numbers, each dividing the next; empty if it is one.
std::string chain_failure(const std::vector<Integer>& s, Steps& steps);

/// Why the matrix of this name is not rows x cols; empty if it is.
template <class AnyShape>
std::string shape_failure(const std::string& name, const AnyShape& a, std::size_t rows, std::size_t cols) {
    if (a.rows() == rows && a.cols() == cols) return {};
    return name + " is " + shape_text(a) + ", not " + std::to_string(rows) + " x " + std::to_string(cols);
}

}  // namespace smith::detail::exact
