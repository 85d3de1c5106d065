// Integer combinations of sparse rows.
#pragma once

#include <vector>

#include "sparse/steps.hpp"

namespace smith::detail {

/// Adds up multiples of rows in a full-length array. Entries that outgrow a word move to GMP one by one.
/// It also counts the work, polls and checks the memory of what it has written.
class RowSum {
public:
    RowSum(std::size_t cols, Elimination& state) : sums_(cols), state_(state) {}

    void add(Terms row, const Integer& multiplier);
    /// Appends the nonzero sums, and starts again from zero.
    void move_to(std::vector<Term>& terms);
    /// Appends a row as it is.
    void copy(Terms row, std::vector<Term>& terms);
    /// Says that terms written earlier were freed.
    void release(Terms row);

private:
    void account(Terms written);

    std::vector<Integer> sums_;
    /// Every column whose sum may be nonzero, some more than once.
    Indices touched_;
    std::size_t touched_count_ = 0;
    Elimination& state_;
    double written_bytes_ = 0;
    double next_check_ = 0;
};

}  // namespace smith::detail
