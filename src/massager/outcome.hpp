// What is asked of a nonsingular matrix, and the answer. Every method takes and returns these.
#pragma once

#include <vector>

#include "smith/massager.hpp"

namespace smith::detail {

/// Each includes those before it.
enum class Wanted { determinant, factors, massager };

struct Outcome {
    Integer determinant;
    /// S from Wanted::factors on; M, U and T with Wanted::massager.
    Massager massager;
};

}  // namespace smith::detail
