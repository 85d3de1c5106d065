// What a sweep would cost and leave, from trial runs on a few vectors. Only the choice of route depends on it.
#pragma once

#include <vector>

#include "sparse/order.hpp"

namespace smith::detail {

struct Forecast {
    /// The length of the largest entries.
    std::size_t bits = 0;
    /// The multiply-adds of the sweep, and the nonzeros that remain.
    double updates = 0;
    double terms = 0;
};

/// What the task holds for each column.
inline constexpr std::size_t forecast_bytes_per_column = 68;

/// `free` lists the columns without a pivot.
Resumable forecast_sweep(const Block& block, const std::vector<OrderedRow>& order, const Indices& free,
                         Forecast& forecast);

}  // namespace smith::detail
