// LLL in doubles on a lattice that changes a little at a time. Only the shape of the basis is kept, not its vectors.
#pragma once

#include <array>
#include <cstddef>

#include "backend/words.hpp"
#include "base/grid.hpp"
#include "cost/model.hpp"

namespace smith::detail {

class LatticeShape {
public:
    /// That of an orthonormal basis.
    LatticeShape(std::size_t dimension, const Context& context);
    LatticeShape(const LatticeShape&) = delete;
    LatticeShape& operator=(const LatticeShape&) = delete;

    /// Passes to the sublattice whose basis is `transform` times the old one, and reduces it. The transform must be
    /// lower triangular, and takes the same row operations.
    void shrink(View<double> transform);

    /// Whether the first `count` vectors are far shorter than anything outside their span.
    [[nodiscard]] bool has_gap_after(std::size_t count) const;

private:
    void size_reduce(std::size_t k, std::size_t i);
    void exchange(std::size_t k, double square);
    void reduce();
    void limit_gaps();

    std::size_t dimension_;
    RowOperations row_operations_;
    /// In each row a row of the transform, and then the vector's Gram-Schmidt coefficients.
    Grid<double> storage_;
    /// Where those coefficients start, for each vector in order.
    std::array<double*, largest_lattice> rows_{};
    /// The squared lengths of the Gram-Schmidt vectors, up to a common factor.
    std::array<double, largest_lattice> squares_{};
};

}  // namespace smith::detail
