// The planner's estimates, in units of one multiply-add of shorts at full speed.
//
// They look at sizes alone. They leave the threads out, so that the plan and with it the result never depend on them.
#pragma once

#include <cstddef>

#include "lifting/dixon.hpp"

namespace smith::detail {

class Costs {
public:
    Costs(const Operand& a, Context& context);

    /// How many vectors the first batch takes.
    [[nodiscard]] std::size_t first_batch() const;
    /// Lifting and proving `vectors` solutions of `bits` bits, which generate a group whose order has `all_bits`.
    [[nodiscard]] double lifting(std::size_t vectors, std::size_t bits, std::size_t all_bits) const;
    /// The Smith form of a projection of that many vectors.
    [[nodiscard]] double core(std::size_t vectors, std::size_t bits) const;
    /// The kernel modulo m.
    [[nodiscard]] double tail(const Integer& m) const;
    /// Determinants modulo primes of `bits` bits in all.
    [[nodiscard]] double determinants(std::size_t bits) const;
    /// The unimodularity test of the massaged matrix with that many factors, and witnesses of that length.
    [[nodiscard]] double unimodularity_test(std::size_t factors, std::size_t witness_bits) const;

private:
    [[nodiscard]] double elimination(const Integer& modulus) const;

    const Operand& a_;
    Context& context_;
    bool has_shorts_;
    double n_;
    double entries_;
    StepCost step_;
};

}  // namespace smith::detail
