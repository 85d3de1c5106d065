#pragma once

#include <cstddef>
#include <vector>

#include "core/context.hpp"
#include "massager/modular_smith.hpp"
#include "smith/massager.hpp"

namespace smith::detail {

/// The tuple (S, M, U, T) of generators in Z^n, listed from the largest order down.
Massager assemble_massager(std::vector<Generator> basis, std::size_t n, Context& context);

}  // namespace smith::detail
