#pragma once
#include "plan/dense.hpp"
#include "plan/invariants.hpp"
#include "plan/planner.hpp"

namespace smith::detail {
inline SmithForm compute_smith_form(const Divided& a, Context& context) { return suits_sparse_elimination(a, context) ? compute_smith_form(a.nonzeros(), context) : dense_smith_form(a, context); }
inline std::size_t compute_rank(const Divided& a, Context& context) { return suits_sparse_elimination(a, context) ? compute_rank(a.nonzeros(), context) : full_rank_block(a, context).rank(); }
inline Integer compute_determinant(const Divided& a, Context& context) { return suits_sparse_elimination(a, context) ? compute_determinant(a.nonzeros(), context) : dense_determinant(a, context); }
inline bool compute_is_unimodular(const Divided& a, Context& context) { return suits_sparse_elimination(a, context) ? compute_is_unimodular(a.nonzeros(), context) : dense_is_unimodular(a, context); }

}  // namespace smith::detail
