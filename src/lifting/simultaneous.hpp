// The common denominator s of d fractions from (1 + 1/d) log s bits of their expansions, where one fraction alone
// takes 2 log s. What it finds is a guess, which the solver goes on to prove.
#pragma once

#include <array>
#include <cstddef>
#include <map>
#include <optional>
#include <span>

#include "lifting/radix.hpp"
#include "modular/ring.hpp"

namespace smith::detail {

class SimultaneousReconstruction {
public:
    static constexpr std::size_t most_fractions = 8;

    /// The radix must be a prime, and outlive this.
    SimultaneousReconstruction(std::size_t fractions, const Radix& radix, Context& context);

    /// Takes the next `length` digits of each fraction, as one integer each. Returns a likely denominator once
    /// one shows; after that the object is spent.
    std::optional<Integer> feed(std::span<const Integer> pieces, std::size_t length);

private:
    using Row = std::array<double, most_fractions + 1>;
    using Square = std::array<Row, most_fractions + 1>;

    /// A reduced basis T of the combinations with T errors = 0 mod p^length. It stops short once is_skew_ is set.
    Matrix cancel(Matrix errors, std::size_t length);
    Matrix cancel_digit(const Matrix& errors);
    /// LLL on shape_, with the same row operations on `transform`.
    void reduce_shape(Square& transform);
    const Integer& power_of_base(std::size_t exponent);

    std::size_t dimension_;
    const Radix& radix_;
    Context& context_;
    Ring<double> field_;
    std::map<std::size_t, Integer> powers_;
    /// For each basis vector (c, y): c, and then (c x - y) / p^k for the digits of x so far.
    Matrix state_;
    /// The basis up to a rotation and a scale, lower triangular.
    Square shape_{};
    bool is_skew_ = false;
};

}  // namespace smith::detail
