// Guessing which lines of what a sweep leaves repeat others up to sign, from random combinations modulo 2^64.
//
// The sweep subtracts the earlier line from each. That is a unimodular step whether the guess holds or not. If it does,
// the difference is zero, and for a column mostly so from early in the sweep on.
#pragma once

#include <vector>

#include "sparse/order.hpp"

namespace smith::detail {

/// For each row or column, a term whose multiple of that earlier line should cancel it, or else the value 0.
struct Repeats {
    Vector of_rows, of_columns;
    /// The lines that seem to be neither zero nor repeats.
    Indices rows_left{}, cols_left{};
};

Repeats guess_repeats(const Block& block, const std::vector<OrderedRow>& order, const Indices& free, Context& context);

}  // namespace smith::detail
