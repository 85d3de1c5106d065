// Dixon's p-adic lifting. Vectors are rows here: each row x of the result has A x = b for a row b.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "lifting/digits.hpp"
#include "lifting/inverse_modulo.hpp"
#include "runtime/checkpoint/steps.hpp"

namespace smith::detail {

/// The expansion of A^-1 b in base p for some vectors b, as far as it has been taken.
template <class Word>
class Lift {
public:
    /// The step is the inverse's for that layout. The arguments must outlive the lift.
    Lift(const InverseModulo<Word>& inverse, Layout layout, const LiftingStep<Word>& step, View<const Integer> vectors,
         Context& context);
    Lift(const Lift&) = delete;
    Lift& operator=(const Lift&) = delete;

    void advance_to(std::size_t length);
    /// Does the work of advance_to(), but leaves length() as it is.
    void look_ahead_to(std::size_t length);

    [[nodiscard]] std::size_t length() const { return length_; }
    [[nodiscard]] std::size_t size() const { return digits_.size(); }
    /// Of the held entries. After shed(), these digits must be recalled first.
    [[nodiscard]] View<const Word> digits(std::size_t j, std::size_t first, std::size_t last) const;
    [[nodiscard]] View<const Word> digits(std::size_t j) const { return digits(j, 0, length_); }

    /// Lets shed() drop the digits from this one on. A lift that may be saved keeps all, since resuming reads them.
    void keep_only(std::size_t count);
    [[nodiscard]] bool can_shed() const { return length_ - shed_ > kept_; }
    void shed();
    /// Lifts again if any of the digits [first, last) has been shed, and then keeps all.
    void recall(std::size_t first, std::size_t last);

    /// Ends the lift. Each grid starts with the digits that were last recalled.
    [[nodiscard]] std::vector<Digits<Word>> take_digits();
    [[nodiscard]] const Division& entries() const { return entries_; }
    [[nodiscard]] double step_nanoseconds() const { return step_.cost().nanoseconds(size()); }

private:
    void reserve(std::size_t length);
    void step();
    void describe_state(Archive& archive);
    /// These work on the held entries [begin, end) of every vector.
    void divide_residuals(std::size_t begin, std::size_t end);
    void take_residues(std::size_t begin, std::size_t end, std::size_t position);

    const LiftingStep<Word>& step_;
    const Division& entries_;
    const Radix& radix_;
    Context& context_;
    /// For vectors too long for a double: their digits, which enter the residuals one a step.
    std::vector<Digits<double>> long_vectors_;
    /// (A x - b) / p^length for the x so far, in planes like A but without carries.
    Grid<double> residuals_;
    Grid<double> quotients_;
    DividedVectors<Word> residues_;
    DividedVectors<Word> new_digits_;
    std::vector<Digits<Word>> digits_;
    std::size_t length_ = 0;
    /// After resuming or looking ahead, more digits are there than have been asked for. The residuals belong to these.
    std::size_t found_ = 0;
    /// The digits [kept_, kept_ + shed_) are gone, and later ones take their rows.
    std::size_t kept_ = SIZE_MAX;
    std::size_t shed_ = 0;
    /// The residuals after kept_ digits.
    Grid<double> kept_residuals_;
    Reservation held_;
    std::optional<Steps> steps_;
};

}  // namespace smith::detail
