// Proved invariants of any matrix, by the sparse or the dense route, whichever suits its entries.
#pragma once

#include "arith/divided.hpp"
#include "base/shape.hpp"
#include "runtime/context.hpp"
#include "smith/form.hpp"

namespace smith::detail {

/// Throws ResourceError if it passes the memory limit.
Matrix whole_matrix(const SparseMatrix& a, const Context& context);

SmithForm compute_smith_form(const Divided& a, Context& context);
SmithForm compute_smith_form(const SparseMatrix& a, Context& context);

/// For the maps of a chain complex in turn. `dependent` lists rows that are integer combinations of the others, and is
/// replaced by such a list for any matrix b with a b = 0. The other maps take `other_bytes`.
SmithForm boundary_smith_form(const SparseMatrix& a, Indices& dependent, Context& context, double other_bytes = 0);

std::size_t compute_rank(const Divided& a, Context& context);
std::size_t compute_rank(const SparseMatrix& a, Context& context);

/// a must be square.
Integer compute_determinant(const Divided& a, Context& context);
Integer compute_determinant(const SparseMatrix& a, Context& context);

/// a must be square.
bool compute_is_unimodular(const Divided& a, Context& context);
bool compute_is_unimodular(const SparseMatrix& a, Context& context);

}  // namespace smith::detail
