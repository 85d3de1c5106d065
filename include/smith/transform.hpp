// The Smith form with its multipliers.
#pragma once

#include <optional>
#include <vector>

#include "smith/matrix.hpp"
#include "smith/options.hpp"

namespace smith {

/// Which multipliers to compute, as in {.V = true, .Uinv = true}.
struct Multipliers {
    bool U = false;
    bool V = false;
    bool Uinv = false;
    bool Vinv = false;
};

/// U A V = S with U and V unimodular. Holds the multipliers that were asked for and no others.
struct Transform {
    std::vector<Integer> S;      ///< The min(rows, cols) invariant factors: ones first, zeros last.
    std::optional<Matrix> U;     ///< rows x rows
    std::optional<Matrix> V;     ///< cols x cols
    std::optional<Matrix> Uinv;  ///< U^-1, so that A V = Uinv S
    std::optional<Matrix> Vinv;  ///< V^-1, so that U A = S Vinv

    friend bool operator==(const Transform&, const Transform&) = default;
};

/// For any shape and rank. Multipliers are not unique: those of one call fit together, those of two need not.
///
/// (V, Uinv) and (U, Vinv) are the compact pairs: each takes about as much room as a nonsingular A, while U with V
/// can take n times more. An output that cannot fit in memory throws ResourceError before it is computed.
/// The multipliers of a small matrix are reduced. A matrix in Smith form gets identities.
SMITH_API Transform transform(const Matrix& a, Multipliers wanted = {.U = true, .V = true},
                              const Options& options = {});

}  // namespace smith
