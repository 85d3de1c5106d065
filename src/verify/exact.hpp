// The few exact facts that the verifier needs, from FLINT alone.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/context.hpp"
#include "smith/matrix.hpp"

namespace smith::detail::exact {

Matrix times(const Matrix& a, const Matrix& b, Context& context);

/// a^-1 b for a square a; empty if a is singular or the quotient is not integral.
std::optional<Matrix> left_quotient(const Matrix& a, const Matrix& b, Context& context);

/// Whether |det a| = divisor, for a positive number that is known to divide det a.
bool determinant_is(const Matrix& a, const Integer& divisor, Context& context);

/// Whether the columns of a are part of a basis of Z^rows; for a square a, whether it is unimodular.
bool is_primitive(const Matrix& a, Context& context);

/// Why s is not a chain of nonnegative numbers, each dividing the next; empty if it is one.
std::string chain_failure(const std::vector<Integer>& s);

/// Why the matrix of this name is not rows x cols; empty if it is.
std::string shape_failure(const std::string& name, const Matrix& a, std::size_t rows, std::size_t cols);

}  // namespace smith::detail::exact
