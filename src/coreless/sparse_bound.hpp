// A bound on the determinant of a sparse matrix, from a sparse Cholesky factor.
#pragma once

#include "certify/determinant_bound.hpp"
#include "coreless/fronts.hpp"

namespace smith::detail {

class SparseBound {
public:
    /// Orders a square matrix, so that the cost is known. The factor is that of the matrix itself if that is shown to
    /// be positive definite, and otherwise that of a Gram matrix.
    SparseBound(const Compressed& a, Context& context);

    [[nodiscard]] Cost cost() const { return fronts_->cost(); }
    /// |det A| does not exceed this.
    [[nodiscard]] Integer value(Context& context) const;

private:
    /// H is the matrix, or its transpose times it.
    Compressed a_;
    bool is_definite_ = false;
    std::optional<Fronts> fronts_;
};

/// Hadamard's bound on the length of the determinant of a nonsingular matrix.
std::size_t hadamard_bits(const Compressed& a);

/// For the core that has this origin.
OuterBound bound_from_origin(Origin origin);

}  // namespace smith::detail
