// The Smith form with its multipliers.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "smith/ring.hpp"
#include "smith/storage.hpp"

namespace smith {

/// Which multipliers to compute, as in {.V = true, .Uinv = true}.
struct Multipliers {
    bool U = false;
    bool V = false;
    bool Uinv = false;
    bool Vinv = false;
};

/// U A V = S with U and V invertible over the ring. Holds the multipliers that were asked for and no others.
template <MatrixStorage M>
struct BasicTransform {
    std::vector<Integer> S;  ///< The min(rows, cols) invariant factors: ones first, zeros last.
    std::optional<M> U;      ///< rows x rows
    std::optional<M> V;      ///< cols x cols
    std::optional<M> Uinv;   ///< U^-1, so that A V = Uinv S
    std::optional<M> Vinv;   ///< V^-1, so that U A = S Vinv

    friend bool operator==(const BasicTransform&, const BasicTransform&) = default;
};
using Transform = BasicTransform<Matrix>;
using SparseTransform = BasicTransform<SparseMatrix>;
using AnyTransform = BasicTransform<AnyMatrix>;

template <MatrixStorage M, MatrixStorage From>
BasicTransform<M> stored_as(BasicTransform<From> t, const Options& options = {}) {
    const auto each = [&](std::optional<From>& x) {
        return x ? std::optional(stored_as<M>(*std::move(x), options)) : std::nullopt;
    };
    return {std::move(t.S), each(t.U), each(t.V), each(t.Uinv), each(t.Vinv)};
}

/// For any shape and rank. Multipliers are not unique: those of one call fit together, those of two need not.
///
/// (V, Uinv) and (U, Vinv) are the compact pairs: each costs a few times the form, and about the room of a nonsingular
/// A. U with V holds the inverse of a block, which can take n times more, and is often dense for a sparse A. An output
/// that cannot fit in memory throws ResourceError before it is computed. Over Z the multipliers of a small matrix are
/// reduced, and a matrix in Smith form gets identities.
SMITH_API AnyTransform transform(MatrixView a, const Ring& ring, Multipliers wanted = {.U = true, .V = true},
                                 const Options& options = {});

template <MatrixStorage M>
BasicTransform<M> transform(const M& a, const Ring& ring, Multipliers wanted = {.U = true, .V = true},
                            const Options& options = {}) {
    return stored_as<M>(transform(MatrixView(a), ring, wanted, options), options);
}
template <MatrixStorage M>
BasicTransform<M> transform(const M& a, Multipliers wanted = {.U = true, .V = true}, const Options& options = {}) {
    return transform(a, Ring::integers(), wanted, options);
}
inline Transform transform(const Matrix& a, Multipliers wanted = {.U = true, .V = true}, const Options& options = {}) {
    return transform<Matrix>(a, wanted, options);
}

}  // namespace smith
