// The Smith form of what sparse elimination leaves.
#pragma once

#include <functional>

#include "arith/divided.hpp"
#include "smith/form.hpp"
#include "sparse/reduce.hpp"

namespace smith::detail {

/// Refuses before any dense work if some core is too large. Each is to be freed before the dense code starts on it.
void require_room_for_cores(const std::vector<Block>& cores, CoreMemory memory, const Context& context);

/// Frees the terms, which the dense code should not have to share memory with.
Divided release_entries(Block& core, Context& context);
/// The same for its invariants alone: an array stays narrow and may be transposed, and of other cores each rank writes
/// out only its own rows.
Divided release_divided(Block& core, Context& context);

/// Of the direct sum of the pivots and the cores of a, where `form_of` answers for the entries of one core.
/// The unreduced blocks, and after them the swept ones, come with their forms.
SmithForm direct_sum_form(const SparseMatrix& a, Reduction& reduction, const std::function<SmithForm(Block&)>& form_of,
                          Context& context, std::span<const SmithForm> of_unreduced = {});

}  // namespace smith::detail
