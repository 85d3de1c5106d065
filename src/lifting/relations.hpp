// The relations among k solutions x_j: the integer vectors c for which the sum of c_j x_j is integral. A basis of them
// is a matrix denominator with entries k times shorter than the common one, and takes that much less lifting to find.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>

#include "lifting/probes.hpp"
#include "lifting/simultaneous.hpp"

namespace smith::detail {

struct RelationsGuess {
    Matrix basis;
    /// About the length of the integral combinations.
    std::size_t numerator_bits = 0;
};

/// Guesses the relations among the solutions of a lift. Nothing here is proved.
template <class Word>
class RelationSearch {
public:
    /// The arguments must outlive the search.
    RelationSearch(Lift<Word>& lift, std::size_t probes, const Radix& radix, Context& context);

    /// Advances the lift until the search is over, and says so, or until it has `limit` digits. Calls
    /// `after_reading` whenever it is done with all digits so far.
    bool run_to(std::size_t limit, const std::function<void()>& after_reading);
    /// Once the search is over. Empty if it went astray.
    std::optional<RelationsGuess> result();

private:
    Lift<Word>& lift_;
    const Radix& radix_;
    Context& context_;
    /// The first `searched_` probes go into the lattice. The others mend what those miss at small primes.
    std::size_t searched_;
    bool lifts_ahead_;
    Probes<Word> probes_;
    SimultaneousReconstruction reconstruction_;
};

}  // namespace smith::detail
