// Lifting from the highest digit down, after Wan (J. Symbolic Comput. 41, 2006): floats propose a digit, and the
// residual is updated exactly.
#pragma once

#include "coreless/iteration.hpp"

namespace smith::detail {

/// Keeps B = A X + R exactly, for float_lanes integer columns B of which it is told one digit after another. It holds
/// only the short R, and the newest digit of X, which may be longer than the base.
class RealLift {
public:
    /// The arguments must outlive this.
    RealLift(const Compressed& a, const Iteration& iteration, Context& context);

    /// R, to which the next digit of B is added. That must be below exact_limit / 4.
    [[nodiscard]] View<double> residuals() { return residuals_.view(); }
    [[nodiscard]] View<const double> digit() const { return digit_.view(); }
    /// At least the size of every entry of that.
    [[nodiscard]] double largest() const { return largest_; }

    /// Between two digits: gives every rank the state of the one that holds it.
    void share(const Division& ranks, bool is_held);
    /// Between two digits.
    void describe(Archive& archive) { archive(residuals_.view(), squares_); }

    /// Moves on to the next digit.
    void shift(double base);
    /// Adds to the digit until R is short. Throws GaveWay if the iteration fails.
    void shorten();
    /// The same until R is zero. False if it seems that no integers do that.
    bool clear();

private:
    /// Adds a rounded solution to the digit, where the weighted square of its residual is to be within the limits.
    /// Returns the largest such square of the new R.
    double correct(const PerLane<double>& limits);

    /// Calls body(begin, end, sums) on bands of rows, and joins their sums in order.
    template <class Body, class Join>
    PerLane<double> over_rows(const Body& body, const Join& join);

    const Compressed& a_;
    const Iteration& iteration_;
    Context& context_;
    Reservation held_;
    Gradients gradients_;
    Grid<double> residuals_, digit_, correction_;
    PerLane<double> squares_{};
    double largest_ = 0;
};

}  // namespace smith::detail
