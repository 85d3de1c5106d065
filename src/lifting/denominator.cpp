#include "lifting/denominator.hpp"

#include <algorithm>
#include <cmath>

#include "base/fmpz.hpp"

namespace smith::detail {

template <class Word>
DenominatorSearch<Word>::DenominatorSearch(Lift<Word>& lift, const Radix& radix, Context& context)
    : lift_(lift), radix_(radix), context_(context) {
    draw_probes();
}

template <class Word>
void DenominatorSearch<Word>::draw_probes() {
    probes_.emplace(lift_, context_.tuning.probes, true, radix_, context_);
}

template <class Word>
void DenominatorSearch<Word>::become_stricter() {
    margin_ *= 2;
    draw_probes();
}

template <class Word>
std::size_t DenominatorSearch<Word>::least_length(const Integer& known) const {
    constexpr std::size_t room_for_numerator = 32;
    return radix_.digits_for(bit_length(known)) + radix_.digits_for(margin_ + room_for_numerator);
}

template <class Word>
std::optional<DenominatorGuess> DenominatorSearch<Word>::attempt(const Integer& known) {
    watch();
    const Integer modulus = radix_.power(lift_.length());
    // Most attempts fail on the first probe, so the others are converted only after it.
    const std::optional<DenominatorGuess> guess =
        likely_common_denominator(probes_->values(0, 1).entries(), modulus, {known}, context_, margin_);
    return guess ? likely_common_denominator(probes_->values(1, probes_->count()).entries(), modulus, *guess, context_,
                                             margin_)
                 : std::nullopt;
}

template <class Word>
std::optional<DenominatorGuess> DenominatorSearch<Word>::run(const Integer& known, std::size_t limit) {
    const std::size_t known_length = radix_.digits_for(bit_length(known));
    for (std::size_t length = std::max(lift_.length() + 1, least_length(known)); length <= limit;) {
        lift_.advance_to(length);
        if (std::optional<DenominatorGuess> guess = attempt(known)) return guess;
        // This spacing balances the cost of failed attempts against that of digits lifted in vain.
        const double attempt_nanoseconds = serial(integer_gcd(real(length) * std::log2(radix_.base())));
        const auto searched = static_cast<double>(length - known_length);
        length += 1 + static_cast<std::size_t>(
                          std::min(searched, std::sqrt(2 * searched * attempt_nanoseconds / lift_.step_nanoseconds())));
    }
    return std::nullopt;
}

template class DenominatorSearch<Short>;
template class DenominatorSearch<double>;

}  // namespace smith::detail
