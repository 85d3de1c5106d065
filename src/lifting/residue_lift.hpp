// Dixon's lifting in a base X that is a product of many primes, with all arithmetic on residues. Vectors are rows.
// A rank that holds some rows of A computes those entries of each vector.
#pragma once

#include <vector>

#include "arith/lanes.hpp"
#include "arith/operand.hpp"
#include "backend/lane_matrix.hpp"
#include "lifting/long_radix.hpp"

namespace smith::detail {

/// A and its inverse, packed once for every step of every lift.
class ResidueMatrices {
public:
    /// For a nonsingular A, cut into at most `planes` digits in base X.
    ResidueMatrices(const Divided& a, std::size_t planes, Context& context);
    ResidueMatrices(const ResidueMatrices&) = delete;
    ResidueMatrices& operator=(const ResidueMatrices&) = delete;

    [[nodiscard]] LongRadix& radix() { return radix_; }
    [[nodiscard]] std::size_t planes() const { return planes_.size(); }
    /// The digits, or small combinations of them, whose lanes these are.
    [[nodiscard]] std::vector<Integer> digit_values(View<double> lanes, Context& context) const;
    [[nodiscard]] std::size_t digit_lanes() const { return digit_basis_.size(); }

private:
    friend class ResidueLift;

    Division entries_;
    std::size_t n_;
    /// Modulo each prime of X.
    LaneMatrix inverse_;
    std::vector<std::size_t> x_primes_, y_primes_;
    /// Residuals live in the basis Y, where dividing by X is a multiplication. Its first primes hold a digit.
    RnsBasis x_, y_, digit_basis_;
    LaneConversion x_to_y_, y_to_x_;
    LongRadix radix_;
    std::vector<double> x_inverse_in_y_;
    /// The digits of A in the basis Y.
    std::vector<LaneMatrix> planes_;
};

/// The expansion of s A^-1 b in base X for some vectors b, one digit at a time.
class ResidueLift {
public:
    /// The matrices must outlive the lift.
    ResidueLift(ResidueMatrices& matrices, const Matrix& vectors, const Integer& s, Context& context);

    /// The next digit of every entry, in lanes. It is valid until the next step, and at most X in size.
    View<const double> step();
    /// The same digit of the held entries alone.
    [[nodiscard]] View<const double> own_digits() const { return digits_.view(); }
    [[nodiscard]] std::size_t length() const { return length_; }
    /// From this length on, all of s b has been taken in.
    [[nodiscard]] std::size_t least_length() const { return scale_in_x_.rows() + vectors_in_x_.size() - 1; }

    /// Its state between two steps.
    void describe(Archive& archive);

    // These two need that length.

    /// The r with s A^-1 b = (the digits so far) + X^length A^-1 r.
    [[nodiscard]] Matrix residual() const;
    /// If so, r is zero. Once r is zero, this holds after as many more steps as there are planes.
    [[nodiscard]] bool is_exact() const;

private:
    /// Adds that digit of -s b, without its carry, to a target that holds the rows from `first` on.
    void take_in(View<double> target, std::size_t first, std::size_t digit, const RnsBasis& basis,
                 const Grid<double>& scale, const std::vector<Grid<double>>& vectors) const;
    // The halves of a step, on the held entries [top, bottom) of each vector. They take all entries of their factor.
    void find_digits(View<const double> residues, std::size_t top, std::size_t bottom);
    /// Also leaves the residues for the next step.
    void update_residuals(View<const double> digits, std::size_t top, std::size_t bottom);
    /// Lanes with a row for each vector, as if each lane were an entry.
    [[nodiscard]] View<double> by_vector(Grid<double>& lanes) const;
    /// The lanes of all entries, from those of the held ones.
    View<const double> gather(Grid<double>& own, Grid<double>& all) const;

    ResidueMatrices& matrices_;
    Context& context_;
    std::size_t vector_count_;
    Grid<double> scale_in_x_, scale_in_y_;
    std::vector<Grid<double>> vectors_in_x_, vectors_in_y_;
    /// (A x - s b) / X^length for the x so far, in planes like A but without carries.
    std::vector<Grid<double>> residuals_;
    Grid<double> residues_, digits_in_x_, digits_;
    /// Empty for a single holder.
    Grid<double> all_residues_, all_digits_;
    std::size_t length_ = 0;
};

}  // namespace smith::detail
