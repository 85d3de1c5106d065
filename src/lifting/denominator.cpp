#include "lifting/denominator.hpp"

#include <algorithm>
#include <cmath>

#include "lifting/reconstruct.hpp"
#include "lifting/simultaneous.hpp"

namespace smith::detail {
namespace {

/// Small, so that the probes' sums are exact in doubles and add few bits to the numerators.
constexpr int probe_limit = 7;

}  // namespace

template <class Word>
DenominatorSearch<Word>::DenominatorSearch(Lift<Word>& lift, std::size_t n, const Radix& radix, Context& context)
    : lift_(lift),
      radix_(radix),
      context_(context),
      count_(context.tuning.probes),
      mixers_(lift.size(), count_),
      carries_(count_) {
    Grid<Word> weights(n, count_);
    for (std::size_t w = 0; w < count_; ++w) {
        for (std::size_t i = 0; i < n; ++i)
            weights(i, w) = static_cast<Word>(context.random().between(-probe_limit, probe_limit));
        for (std::size_t j = 0; j < lift.size(); ++j) {
            mixers_(j, w) = j == 0 ? 1 : static_cast<double>(context.random().between(-probe_limit, probe_limit));
        }
    }
    weights_ = Packed<Word>(weights.view(), Layout::plain, context);
}

template <class Word>
void DenominatorSearch<Word>::read_new_digits() {
    const std::size_t first = digits_.size() / count_;
    const std::size_t rows = lift_.length() - first;
    Grid<double> sums(rows, count_);
    Grid<double> products(rows, count_);
    for (std::size_t j = 0; j < lift_.size(); ++j) {
        weights_.add_product(products.view(), 1, lift_.digits(j).row_range(first, first + rows),
                             probe_limit * radix_.largest_digit(), context_);
        for (std::size_t t = 0; t < rows; ++t) {
            for (std::size_t w = 0; w < count_; ++w) sums(t, w) += mixers_(j, w) * std::exchange(products(t, w), 0);
        }
    }
    digits_.resize(lift_.length() * count_);
    const auto divide = row_kernels<Word>(context_).divide;
    for (std::size_t t = 0; t < rows; ++t) {
        for (std::size_t w = 0; w < count_; ++w) carries_[w] += sums(t, w);
        divide(carries_.data(), carries_.data(), &digits_[(first + t) * count_], count_, radix_.modulus());
    }
}

template <class Word>
std::vector<Integer> DenominatorSearch<Word>::probes(std::size_t first, std::size_t last, std::size_t lowest) const {
    const View<const Word> all(digits_.data(), digits_.size() / count_, count_, count_);
    return to_integers(all.row_range(lowest, all.rows()).col_range(first, last), radix_, context_);
}

template <class Word>
std::optional<DenominatorGuess> DenominatorSearch<Word>::reconstruct(const Integer& known) const {
    const Integer modulus = radix_.power(lift_.length());
    DenominatorGuess guess{known, 0};
    // Most attempts fail on the first probe, so the others are converted only after it.
    for (const auto& [first, last] : {std::pair<std::size_t, std::size_t>{0, 1}, {1, count_}}) {
        for (const Integer& probe : probes(first, last)) {
            Integer numerator = symmetric_mod(probe * guess.denominator, modulus);
            const std::optional<Integer> factor = likely_denominator(numerator, modulus);
            if (!factor) return std::nullopt;
            if (*factor != 1) {
                guess.denominator *= *factor;
                guess.numerator_bits += guess.numerator_bits == 0 ? 0 : bit_length(*factor);
                numerator = symmetric_mod(numerator * *factor, modulus);
            }
            guess.numerator_bits = std::max(guess.numerator_bits, bit_length(numerator));
        }
    }
    return guess;
}

template <class Word>
std::size_t DenominatorSearch<Word>::simultaneous_probes() const {
    const auto cost = [&](std::size_t count) {
        const auto d = static_cast<double>(count);
        return (1 + 1 / d) *
               (lift_.step_nanoseconds() + context_.tuning.lattice_nanoseconds * (std::pow(d + 1, 3) - 8));
    };
    std::size_t best = 1;
    while (best < std::min(count_, SimultaneousReconstruction::most_fractions) && cost(best + 1) < cost(best)) ++best;
    return best;
}

template <class Word>
std::optional<DenominatorGuess> DenominatorSearch<Word>::search_together(std::size_t count) {
    SimultaneousReconstruction reconstruction(count, radix_, context_);
    for (std::size_t fed = 0, checked = lift_.length();;) {
        const std::optional<Integer> denominator = reconstruction.feed(probes(0, count, fed), lift_.length() - fed);
        if (denominator) return reconstruct(std::max<Integer>(*denominator, 1));
        if (lift_.length() >= 2 * checked) {
            // The lattice is reduced in floating point, so the end of the search must not depend on it.
            if (std::optional<DenominatorGuess> guess = reconstruct(1)) return guess;
            checked = lift_.length();
        }
        fed = lift_.length();
        lift_.advance_to(fed + 8 + fed / 64);
        read_new_digits();
    }
}

template <class Word>
DenominatorGuess DenominatorSearch<Word>::run(const Integer& known) {
    const std::size_t known_length = radix_.digits_for(bit_length(known));
    std::size_t length = std::max(lift_.length() + 1, known_length + radix_.digits_for(48));
    std::size_t together = known == 1 ? simultaneous_probes() : 1;
    while (true) {
        lift_.advance_to(length);
        read_new_digits();
        if (std::optional<DenominatorGuess> guess = reconstruct(known)) return *std::move(guess);
        if (together > 1 && length >= 12) {
            std::optional<DenominatorGuess> guess = search_together(together);
            context_.record_step([&] {
                return std::to_string(together) + " probes together " + (guess ? "succeed" : "fail") + " at " +
                       std::to_string(lift_.length()) + " digits";
            });
            if (guess) return *std::move(guess);
            together = 1;
            length = lift_.length();
        }
        // This spacing balances the cost of failed attempts against that of digits lifted in vain.
        const double words = static_cast<double>(length) / static_cast<double>(radix_.group_size());
        const double attempt_nanoseconds = 2000 + 60 * std::pow(words, 1.45);
        const auto searched = static_cast<double>(length - known_length);
        length += 1 + static_cast<std::size_t>(
                          std::min(searched, std::sqrt(2 * searched * attempt_nanoseconds / lift_.step_nanoseconds())));
    }
}

template class DenominatorSearch<Short>;
template class DenominatorSearch<double>;

}  // namespace smith::detail
