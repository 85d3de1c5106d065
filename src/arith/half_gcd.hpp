// Euclid's algorithm on two long integers, with its products on several threads.
#pragma once

#include <array>
#include <cstddef>

#include "runtime/context.hpp"
#include "smith/integer.hpp"

namespace smith::detail {

/// Two numbers a >= b >= 0, and the unimodular matrix, by rows, that took the first two to them.
struct Remainders {
    Integer a, b;
    std::array<Integer, 4> steps{1, 0, 0, 1};

    /// One step of Euclid's algorithm, for b > 0.
    void divide();
};

/// For a >= b >= 0. Stops where b has about `bits` bits or fewer and a has about that many or more.
Remainders remainders_near(Integer a, Integer b, std::size_t bits, Context& context);

}  // namespace smith::detail
