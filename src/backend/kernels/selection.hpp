// The choice of kernels at run time.
#pragma once

#include <string_view>
#include <vector>

#include "backend/kernels/kernels.hpp"
#include "runtime/context.hpp"

namespace smith::detail {

/// The tables that this CPU can run, fastest first.
std::vector<const Kernels*> supported_kernels();

/// Whether the table's products agree with plain arithmetic on one small case at the overflow bound.
bool passes_self_check(const Kernels& kernels);

/// The table of that name, or with an empty name the fastest one that passes its check.
/// Throws InputError if this CPU has none of that name.
const Kernels& select_kernels(std::string_view name);

/// The context's kernels: by default select_kernels(SMITH_KERNEL), chosen once.
const Kernels& kernels(const Context& context);

inline Modulus modulus_of(double m) { return {m, 1 / m}; }

}  // namespace smith::detail
