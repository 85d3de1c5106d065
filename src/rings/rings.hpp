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

SmithForm compute_form_modulo(const Matrix& a, const Integer& m, Context& context);
SmithForm compute_form_modulo(const SparseMatrix& a, const Integer& m, Context& context);
ModularKernel compute_kernel_modulo(const Matrix& a, const Integer& m, Context& context);

Transform compute_transform_modulo(const Matrix& a, const Integer& m, Multipliers wanted, Context& context);

/// The row form.
Matrix compute_howell_form(const Matrix& a, const Integer& m, Context& context);

/// a and b must have the same number of rows.
std::optional<Matrix> compute_solution_modulo(const Matrix& a, const Matrix& b, const Integer& m, Context& context);

}  // namespace smith::detail
