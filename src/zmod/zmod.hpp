// The dense routes over Z/m, for m >= 2. docs/rings.md has the methods.
#pragma once

#include <optional>

#include "runtime/context.hpp"
#include "smith/form.hpp"
#include "smith/kernel.hpp"
#include "smith/transform.hpp"

namespace smith::detail {

// The Howell form is that of the rows, and b has as many rows as a.

SmithForm dense_form_modulo(const Matrix& a, const Integer& m, Context& context);
BasicKernel<Matrix> dense_kernel_modulo(const Matrix& a, const Integer& m, Context& context);
/// The matrix must be square.
Integer dense_determinant_modulo(const Matrix& a, const Integer& m, Context& context);

Transform dense_transform_modulo(const Matrix& a, const Integer& m, Multipliers wanted, Context& context);

Matrix dense_howell_form(const Matrix& a, const Integer& m, Context& context);

std::optional<Matrix> dense_solution_modulo(const Matrix& a, const Matrix& b, const Integer& m, Context& context);

}  // namespace smith::detail
