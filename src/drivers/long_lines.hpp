// The answers for a dense matrix in which a few lines may be far longer than the rest. Those stay in a border if the
// planner finds that it pays, and otherwise these are the functions of invariants/dense.hpp.
#pragma once

#include "invariants/dense.hpp"

namespace smith::detail {

SmithForm bordered_smith_form(const Divided& a, Context& context);
std::size_t bordered_rank(const Divided& a, Context& context);
Integer bordered_determinant(const Divided& a, Context& context);

}  // namespace smith::detail
