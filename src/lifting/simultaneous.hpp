// Rational reconstruction of a k x l matrix X: a basis D of the integer vectors c for which c X is integral.
// That takes (1/k + 1/l) log |det D| bits of each entry, where one fraction alone takes twice the length of its
// denominator. What it finds is a guess, which the solver goes on to prove.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "arith/ring.hpp"
#include "lifting/lattice_shape.hpp"
#include "lifting/radix.hpp"
#include "runtime/ranks/division.hpp"

namespace smith::detail {

class SimultaneousReconstruction {
public:
    /// The radix must be a prime, and outlive this. The sizes add up to at most largest_lattice. The ranks
    /// of the division share the long products, and feed it together.
    SimultaneousReconstruction(std::size_t rows, std::size_t cols, const Radix& radix, Context& context,
                               const Division& ranks = Division());

    /// Takes the next `length` digits of X, as one integer for each entry. Returns whether the search is over; the
    /// object then takes no more. `meanwhile`, if set, runs on the other threads while one reduces the lattice.
    bool feed(const Matrix& pieces, std::size_t length, const std::function<void()>& meanwhile = {});
    /// D, once the search is over.
    [[nodiscard]] Matrix relations() const { return to_matrix(view(state_).block(0, 0, rows_, rows_)); }

private:
    /// A change of basis that cancels one digit of the errors.
    struct Step {
        Grid<double> transposed;
        /// The largest sum of the sizes in one of its vectors.
        double norm = 1;
    };

    /// Digits are ordered by power, then by number, then by basis vector.
    [[nodiscard]] std::vector<double> lowest_error_digits(std::size_t length) const;
    /// Steps whose product is a reduced basis T of the combinations with T errors = 0 mod p^length. They stop short
    /// once is_over_ is set.
    std::vector<Step> cancel(std::vector<double> errors, std::size_t length);
    Step cancel_digit(const double* errors);
    /// Sets transform_ to a triangular basis for the lowest digits.
    void eliminate(const double* errors);
    [[nodiscard]] Matrix product_of(const std::vector<Step>& steps) const;
    /// Applies the step to `width` numbers for each basis vector, and writes `length` digits of the results.
    void apply(const Step& step, std::span<const double> digits, std::size_t width, std::size_t length,
               std::vector<double>& results) const;

    std::size_t rows_;
    std::size_t cols_;
    std::size_t dimension_;
    const Radix& radix_;
    Context& context_;
    Division ranks_;
    Zmod<double> field_;
    /// For each basis vector (c, y): c, and then (c X - y) / p^t for the t digits of X so far.
    Matrix state_;
    LatticeShape shape_;
    bool is_over_ = false;
    /// The lowest digits of the errors, and then transform_.
    Grid<double> work_;
    View<double> transform_;
};

}  // namespace smith::detail
