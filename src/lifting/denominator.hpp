#pragma once

#include <cstddef>
#include <optional>

#include "lifting/probes.hpp"
#include "lifting/reconstruct.hpp"

namespace smith::detail {

/// Guesses one common denominator of the solutions of a lift. Nothing here is proved.
template <class Word>
class DenominatorSearch {
public:
    /// The arguments must outlive the search.
    DenominatorSearch(Lift<Word>& lift, const Radix& radix, Context& context);

    /// The fewest digits that can show `known` to be a denominator.
    [[nodiscard]] std::size_t least_length(const Integer& known) const;
    /// Reads the digits so far, which it then does not need again.
    void watch() { probes_->advance_to(lift_.length()); }
    /// A multiple of `known` that seems to clear the denominators, if the digits so far show one.
    std::optional<DenominatorGuess> attempt(const Integer& known);
    /// Advances the lift until an attempt succeeds or the length passes `limit`.
    std::optional<DenominatorGuess> run(const Integer& known, std::size_t limit);
    /// After a guess has failed: the probes may have missed a factor, or the margin was too narrow.
    void become_stricter();

private:
    void draw_probes();

    Lift<Word>& lift_;
    const Radix& radix_;
    Context& context_;
    std::optional<Probes<Word>> probes_;
    std::size_t margin_ = first_margin;
};

}  // namespace smith::detail
