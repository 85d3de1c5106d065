// The largest invariant factor, proved by the whole inverse. It suits a matrix whose solutions are short.
#pragma once

#include <optional>

#include "lifting/solver.hpp"

namespace smith::detail {

struct ProvedExponent {
    /// The least s for which s A^-1 is integral.
    Integer exponent;
    /// The 2-norm of A^-1 is at most 2 to this power.
    slong inverse_bits = 0;
};

/// What the solutions so far suggest of the inverse.
struct InverseGuess {
    /// Likely a multiple of the exponent.
    Integer scale;
    /// The length of the largest term in the product of A and scale A^-1.
    std::size_t term_bits = 0;
};

/// The solver must have a solution.
InverseGuess guess_inverse(const Solver& solver);

/// Empty if the guess was too small.
std::optional<ProvedExponent> exponent_by_inverse(const Operand& a, const InverseGuess& guess, Context& context);

}  // namespace smith::detail
