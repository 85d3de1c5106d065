#pragma once

#include <vector>

#include "objects/faces.hpp"

namespace smith::detail {

struct Coreduced {
    std::size_t components = 0;
    /// Of a chain complex with the same homology, but for H_0, which is 0.
    std::vector<SparseMatrix> boundaries;
};

Coreduced coreduce(std::vector<Cofaces> cofaces, Context& context);

}  // namespace smith::detail
