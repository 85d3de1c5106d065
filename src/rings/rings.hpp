// The questions over Z/m, for m >= 2. docs/rings.md has the methods.
#pragma once

#include <optional>

#include "core/context.hpp"
#include "smith/error.hpp"
#include "smith/modular.hpp"

namespace smith::detail {

inline const Integer& checked_modulus(const Integer& m) {
    if (m < 2) throw InputError("the modulus must be at least 2");
    return m;
}

/// By the route that the planner picks.
SmithForm compute_form_modulo(const Matrix& a, const Integer& m, Context& context);
SmithForm compute_form_modulo(const SparseMatrix& a, const Integer& m, Context& context);

// Each of the others has two routes. The Howell form is that of the rows, and b has as many rows as a.

ModularKernel dense_kernel_modulo(const Matrix& a, const Integer& m, Context& context);
SparseModularKernel logged_kernel_modulo(const SparseMatrix& a, const Integer& m, Context& context);

Transform dense_transform_modulo(const Matrix& a, const Integer& m, Multipliers wanted, Context& context);
SparseTransform logged_transform_modulo(const SparseMatrix& a, const Integer& m, Multipliers wanted, Context& context);

Matrix dense_howell_form(const Matrix& a, const Integer& m, Context& context);
SparseMatrix logged_howell_form(const SparseMatrix& a, const Integer& m, Context& context);

std::optional<Matrix> dense_solution_modulo(const Matrix& a, const Matrix& b, const Integer& m, Context& context);
std::optional<Matrix> logged_solution_modulo(const SparseMatrix& a, const Matrix& b, const Integer& m,
                                             Context& context);

}  // namespace smith::detail
