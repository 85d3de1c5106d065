// Dixon's p-adic lifting. Vectors are rows here: each row x of the result has A x = b for a row b.
//
// A rank that holds some rows of A and of its inverse computes those entries of each vector.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "arith/operand.hpp"
#include "lifting/digits.hpp"
#include "runtime/checkpoint/checkpoint.hpp"

namespace smith::detail {

/// A and its inverse modulo p, packed once for every step of every lift.
template <class Word>
class LiftingMatrices {
public:
    /// The operand must outlive this. `inverse` has the held rows. With Layout::transposed the system is that of the
    /// transpose of A.
    LiftingMatrices(const Operand& a, View<const Word> inverse, Layout layout, const Radix& radix, Context& context);

    [[nodiscard]] StepCost step_cost() const { return step_cost_; }

private:
    template <class>
    friend class Lift;

    const Operand& a_;
    Layout layout_;
    Division entries_;
    /// Long entries are cut into digits, one plane for each.
    std::size_t planes_;
    /// The planes start this far apart, each on a strip of its own.
    std::size_t plane_stride_;
    double max_term_;
    /// The columns that reach past the lowest plane, the longest first. Each upper plane holds those that reach it.
    Indices long_columns_;
    Indices plane_columns_;
    StepCost step_cost_;
    Packed<Word> lowest_plane_;
    std::vector<Packed<Word>> upper_planes_;
    Packed<Word> inverse_;
};

/// The expansion of A^-1 b in base p for some vectors b, as far as it has been taken.
template <class Word>
class Lift {
public:
    /// The arguments must outlive the lift.
    Lift(const LiftingMatrices<Word>& matrices, View<const Integer> vectors, const Radix& radix, Context& context);

    void advance_to(std::size_t length);
    /// Does the work of advance_to(), but leaves length() as it is.
    void look_ahead_to(std::size_t length);

    [[nodiscard]] std::size_t length() const { return length_; }
    [[nodiscard]] std::size_t size() const { return digits_.size(); }
    /// Of the held entries.
    [[nodiscard]] View<const Word> digits(std::size_t j) const { return digits_[j].view().row_range(0, length_); }
    /// Ends the lift. Each grid may have more rows than length().
    [[nodiscard]] std::vector<Digits<Word>> take_digits();
    [[nodiscard]] const Division& entries() const { return matrices_.entries_; }
    [[nodiscard]] double step_nanoseconds() const { return matrices_.step_cost().nanoseconds(size()); }

private:
    void reserve(std::size_t length);
    void step();
    void describe_state(Archive& archive);
    /// These work on the held entries [begin, end) of every vector.
    void find_digits(View<const Word> residues, std::size_t begin, std::size_t end);
    void update_residuals(View<const Word> digits, std::size_t begin, std::size_t end);
    void take_residues(std::size_t begin, std::size_t end, std::size_t position);

    const LiftingMatrices<Word>& matrices_;
    const Radix& radix_;
    Context& context_;
    /// For vectors too long for a double: their digits, which enter the residuals one a step.
    std::vector<Digits<double>> long_vectors_;
    /// (A x - b) / p^length for the x so far, in planes like A but without carries.
    Grid<double> residuals_;
    Grid<double> quotients_;
    DividedVectors<Word> residues_;
    DividedVectors<Word> new_digits_;
    /// Those of the long columns.
    Grid<Word> long_digits_;
    std::vector<Digits<Word>> digits_;
    std::size_t length_ = 0;
    /// After resuming or looking ahead, more digits are there than have been asked for. The residuals belong to these.
    std::size_t found_ = 0;
    std::size_t resumed_ = 0;
    Record record_;
};

}  // namespace smith::detail
