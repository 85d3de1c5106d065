// Checks of results by plain exact arithmetic that shares no fast path with the code that computes them.
#pragma once

#include <string>

#include "smith/massager.hpp"
#include "smith/matrix.hpp"
#include "smith/options.hpp"
#include "smith/sparse.hpp"
#include "smith/transform.hpp"

namespace smith {

struct Verdict {
    /// The first check that failed, in words; empty if all passed.
    std::string failure;

    [[nodiscard]] bool passed() const noexcept { return failure.empty(); }
};

/// Whether this is a Smith massager of a, trimmed or padded. Its entries need not be reduced.
SMITH_API Verdict verify(const Matrix& a, const Massager& massager, const Options& options = {});

/// Whether S is the Smith form of a, and the multipliers present belong to one factorisation U A V = S.
/// One multiplier is enough; S alone fails.
SMITH_API Verdict verify(const Matrix& a, const Transform& transform, const Options& options = {});

/// The same two checks for a matrix that stays sparse. Only Uinv or Vinv with no other multiplier is made dense, with
/// a, which throws ResourceError if they do not fit.
SMITH_API Verdict sparse_verify(const SparseMatrix& a, const Massager& massager, const Options& options = {});
SMITH_API Verdict sparse_verify(const SparseMatrix& a, const SparseTransform& transform, const Options& options = {});

}  // namespace smith
