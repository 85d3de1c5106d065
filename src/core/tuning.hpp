// Every cutoff, with the reason for its value. None affects an answer.
#pragma once

#include <cstddef>

namespace smith::detail {

struct Tuning {
    /// Estimated nanoseconds of work below which a loop stays on one thread.
    double parallel_nanoseconds = 20e3;
};

}  // namespace smith::detail
