// A core that exists only modulo a prime: lifting takes its inverse from sparse factors whose last block is dense, and
// its exact products from the sparse matrix.
#pragma once

#include "coreless/operator.hpp"
#include "coreless/rounds.hpp"

namespace smith::detail {

/// The prime to try after so many unlucky ones.
std::size_t core_prime(std::size_t failures, const Context& context);

/// What the model needs to know of the system that these rounds lead to.
SparseSizes modular_sizes(const Compressed& a, const Rounds& rounds);

struct ModularCore {
    /// A largest block that is nonsingular modulo the prime, in the order in which the system has it.
    RankBlock block;
    /// Empty if the block is.
    SparseSystem system;
};

/// From rounds modulo a core_prime(). The search gives way to a rival that takes less than its next step.
ModularCore factor_core(const Compressed& a, Rounds rounds, double rival_nanoseconds, Context& context);

}  // namespace smith::detail
