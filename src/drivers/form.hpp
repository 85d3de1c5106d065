// The Smith form over any ring.
#pragma once

#include "invariants/invariants.hpp"
#include "smith/ring.hpp"

namespace smith::detail {

/// By the route that the planner picks.
SmithForm compute_form_modulo(const Matrix& a, const Integer& m, Context& context);
SmithForm compute_form_modulo(const SparseMatrix& a, const Integer& m, Context& context);

template <class AnyStorage>
SmithForm compute_form_over(const Ring& ring, const AnyStorage& a, Context& context) {
    return ring.is_integers() ? compute_smith_form(a, context) : compute_form_modulo(a, ring.modulus(), context);
}

}  // namespace smith::detail
