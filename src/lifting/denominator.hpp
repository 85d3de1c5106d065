#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "lifting/dixon.hpp"

namespace smith::detail {

struct DenominatorGuess {
    Integer denominator;
    /// About the length of the numerators.
    std::size_t numerator_bits = 0;
};

/// Watches a lift through a few random combinations of its entries, which share the solutions' denominator.
template <class Word>
class DenominatorSearch {
public:
    /// The arguments must outlive the search.
    DenominatorSearch(Lift<Word>& lift, std::size_t n, const Radix& radix, Context& context);

    /// Advances the lift until a multiple of `known` seems to clear the denominators. It is not proved.
    DenominatorGuess run(const Integer& known);

private:
    void read_new_digits();
    /// The probes [first, last), from the digit `lowest` up.
    [[nodiscard]] std::vector<Integer> probes(std::size_t first, std::size_t last, std::size_t lowest = 0) const;
    /// How many probes to reconstruct together: more save steps, but take longer for each digit.
    [[nodiscard]] std::size_t simultaneous_probes() const;
    /// Empty if the probes turn out to be dependent.
    std::optional<DenominatorGuess> search_together(std::size_t count);
    [[nodiscard]] std::optional<DenominatorGuess> reconstruct(const Integer& known) const;

    Lift<Word>& lift_;
    const Radix& radix_;
    Context& context_;
    std::size_t count_;
    /// Probe w is the sum over the vectors j of mixers(j, w) times the product of x_j and column w of the weights.
    Packed<Word> weights_;
    Grid<double> mixers_;
    std::vector<double> carries_;
    /// Row t of count_ entries holds digit t of each probe.
    std::vector<Word> digits_;
};

}  // namespace smith::detail
