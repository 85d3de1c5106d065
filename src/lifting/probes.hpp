#pragma once

#include <cstddef>
#include <vector>

#include "lifting/dixon.hpp"

namespace smith::detail {

/// Watches a lift through a few random combinations of the entries of each solution.
template <class Word>
class Probes {
public:
    /// There is a row of `count` probes for each solution or, if `mixes`, one row for random sums of them all.
    /// The arguments must outlive the probes.
    Probes(Lift<Word>& lift, std::size_t count, bool mixes, const Radix& radix, Context& context);

    /// Advances the lift if it is shorter, and reads what is new in it.
    void advance_to(std::size_t length);

    [[nodiscard]] std::size_t count() const { return count_; }
    [[nodiscard]] std::size_t length() const { return digits_.size() / carries_.size(); }
    /// The probes [first, last) of each row, from the digit `lowest` up to length().
    [[nodiscard]] Matrix values(std::size_t first, std::size_t last, std::size_t lowest = 0) const;

private:
    Lift<Word>& lift_;
    const Radix& radix_;
    Context& context_;
    std::size_t count_;
    bool mixes_;
    /// Solution j adds to probe w its product with column w of the weights, times mixers(j, w).
    Packed<Word> weights_;
    Grid<double> mixers_;
    std::vector<double> carries_;
    std::vector<double> digits_;
};

}  // namespace smith::detail
