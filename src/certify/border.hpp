// The border of a nonsingular block A11 of A = [A11 A12; A21 A22]. The rank of A is the order of the block exactly when
// A22 = A21 A11^-1 A12.
#pragma once

#include <cstddef>
#include <vector>

#include "lifting/solver.hpp"

namespace smith::detail {

/// The lines of a border in bands that are copied one at a time, as all of them may be most of the matrix.
std::vector<Indices> border_bands(const Indices& lines, const Context& context);

/// That many random combinations of some rows, or with the transposed layout columns, at these places. The lines
/// themselves if they are no more.
Matrix combinations_of_lines(const Divided& a, const Indices& lines, const Indices& places, Layout layout,
                             std::size_t count, Context& context);

/// The columns outside the block, or with the transposed layout the rows, each as a vector.
class Border {
public:
    /// The solver is that of the block, and has no solutions. It must outlive the border.
    Border(Divided a, const RankBlock& block, Solver& solver, Layout layout, Context& context);

    [[nodiscard]] std::size_t size() const { return outside_.size(); }

    /// Whether the vectors [first, last) are rational combinations of those that pass through the block.
    bool is_spanned(std::size_t first, std::size_t last);
    /// Solves for a random combination of the vectors, whose denominator is likely to be that of all.
    void scout();
    /// That of the vectors solved for so far.
    [[nodiscard]] const Integer& denominator_so_far() const { return denominator_; }
    /// A common denominator of A11^-1 A12, or with the transposed layout of A21 A11^-1.
    Integer denominator();

private:
    /// One row for each of `vectors`, with the entries at `places`.
    [[nodiscard]] Matrix part(const Indices& vectors, const Indices& places) const;
    /// Whether the solutions for these vectors, as columns, give their entries at a band of places.
    [[nodiscard]] bool holds_at(const Indices& band, const Indices& vectors, const Matrix& numerators) const;
    template <class Accept>
    bool solve_in_groups(std::size_t first, std::size_t last, const Accept& accept);

    Divided a_;
    bool is_transposed_;
    /// The vectors through the block and outside it, and their places in the block and below it.
    Indices inside_, outside_, top_, bottom_;
    std::unique_ptr<Solver> own_solver_;
    Solver& solver_;
    Context& context_;
    Integer denominator_ = 1;
};

}  // namespace smith::detail
