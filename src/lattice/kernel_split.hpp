// Splitting the integer kernel off a matrix of any shape and rank.
#pragma once

#include <optional>

#include "invariants/dense.hpp"
#include "lattice/echelon.hpp"
#include "runtime/context.hpp"

namespace smith::detail {

/// A unimodular Q with A Q = [A_c D | 0], where A_c holds the r columns of a full-rank block and D is an r x r
/// rational matrix with no entry above 1. The last columns of Q are a basis of the integer kernel.
class KernelSplit {
public:
    /// The block's columns must be ascending.
    KernelSplit(const Matrix& a, const RankBlock& block, Context& context);

    [[nodiscard]] std::size_t rank() const { return block_cols_.size(); }
    [[nodiscard]] std::size_t nullity() const { return other_cols_.size(); }

    /// The other columns of A are A_c X.
    [[nodiscard]] const RationalMatrix& x() const { return x_; }

    /// B D, which must be integral, as it is for rows of A_c.
    [[nodiscard]] Matrix times_d(Matrix b) const;
    /// D^-1 B
    [[nodiscard]] Matrix d_inverse_times(Matrix b) const;

    /// A Smith basis of {x in (Q/Z)^r : A_c D x = 0}, given the constructor's arguments again.
    [[nodiscard]] std::vector<Generator> torsion_characters(const Matrix& a, const RankBlock& block) const;

    /// An integer Z with A Z = A_c Y, if there is one.
    [[nodiscard]] std::optional<Matrix> preimage(const RationalMatrix& y) const;
    /// The last vectors of a triangular basis, as columns.
    [[nodiscard]] Matrix kernel(std::size_t count) const;
    /// Q diag(B, I), for B with r rows.
    [[nodiscard]] Matrix q_times(Matrix b) const;
    /// diag(B, I) Q^-1, for B with r columns.
    [[nodiscard]] Matrix times_q_inverse(Matrix b) const;

private:
    /// The pairs (t, z) of integer vectors for which Y t - X z is integral.
    struct Lifts {
        /// Y times the denominator of X.
        Matrix targets;
        /// The Hermite basis; a row is (t, z).
        Triangular basis;
    };

    [[nodiscard]] const Echelon& d() const;
    /// The congruences of the other rows must follow from those of these.
    [[nodiscard]] Lifts lifts(const RationalMatrix& y, const Indices& deciding_rows) const;
    /// With Y the stored columns of D.
    [[nodiscard]] const Lifts& basis_lifts() const;
    /// The vectors (Y t - X z, z) of Z^n for these rows of the basis, as columns.
    [[nodiscard]] Matrix lifted_vectors(const Lifts& lifts, std::size_t begin, std::size_t end) const;

    Indices block_cols_;
    Indices other_cols_;
    Context& context_;
    RationalMatrix x_;
    Reservation held_;
    // Computed on first use.
    mutable std::optional<Echelon> d_;
    mutable std::optional<Lifts> basis_lifts_;
};

}  // namespace smith::detail
