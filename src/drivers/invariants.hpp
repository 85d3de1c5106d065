// Proved invariants of any matrix, by the sparse or the dense route, whichever suits its entries.
#pragma once

#include "arith/input.hpp"
#include "base/shape.hpp"
#include "runtime/context.hpp"
#include "smith/form.hpp"

namespace smith::detail {

SmithForm compute_smith_form(const Input& a, Context& context);

/// For the maps of a chain complex in turn. `dependent` lists rows that are integer combinations of the others, and is
/// replaced by such a list for any matrix b with a b = 0. `most_rank` is a proved bound.
SmithForm boundary_smith_form(const Input& a, std::size_t most_rank, Indices& dependent, Context& context);

std::size_t compute_rank(const Input& a, Context& context);

// These two take a square matrix.
Integer compute_determinant(const Input& a, Context& context);
bool compute_is_unimodular(const Input& a, Context& context);

}  // namespace smith::detail
