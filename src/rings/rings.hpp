// The questions over Z/m, for m >= 2. docs/rings.md has the methods.
#pragma once

#include <optional>

#include "core/context.hpp"
#include "plan/invariants.hpp"
#include "smith/kernel.hpp"
#include "smith/transform.hpp"

namespace smith::detail {

/// By the route that the planner picks.
SmithForm compute_form_modulo(const Matrix& a, const Integer& m, Context& context);
SmithForm compute_form_modulo(const SparseMatrix& a, const Integer& m, Context& context);

template <class AnyStorage>
SmithForm compute_form_over(const Ring& ring, const AnyStorage& a, Context& context) {
    return ring.is_integers() ? compute_smith_form(a, context) : compute_form_modulo(a, ring.modulus(), context);
}

// Each of the others has two routes. The Howell form is that of the rows, and b has as many rows as a.

BasicKernel<Matrix> dense_kernel_modulo(const Matrix& a, const Integer& m, Context& context);
BasicKernel<SparseMatrix> logged_kernel_modulo(const SparseMatrix& a, const Integer& m, Context& context);

Transform dense_transform_modulo(const Matrix& a, const Integer& m, Multipliers wanted, Context& context);
SparseTransform logged_transform_modulo(const SparseMatrix& a, const Integer& m, Multipliers wanted, Context& context);

Matrix dense_howell_form(const Matrix& a, const Integer& m, Context& context);
SparseMatrix logged_howell_form(const SparseMatrix& a, const Integer& m, Context& context);

std::optional<Matrix> dense_solution_modulo(const Matrix& a, const Matrix& b, const Integer& m, Context& context);
std::optional<Matrix> logged_solution_modulo(const SparseMatrix& a, const Matrix& b, const Integer& m,
                                             Context& context);

}  // namespace smith::detail
