// Checks of results by plain exact arithmetic that shares no fast path with the code that computes them.
#pragma once

#include <string>

#include "smith/massager.hpp"
#include "smith/transform.hpp"

namespace smith {

struct Verdict {
    /// The first check that failed, in words; empty if all passed.
    std::string failure;

    [[nodiscard]] bool passed() const noexcept { return failure.empty(); }
};

/// Whether this is a Smith massager of a, trimmed or padded. Its entries need not be reduced.
/// It costs the products of the definition, and a determinant.
SMITH_API Verdict verify(MatrixView a, const Massager& massager, const Options& options = {});

/// Whether S is the Smith form of a, and the multipliers present belong to one factorisation U A V = S. Over Z one
/// multiplier is enough; over Z/m it needs U or Uinv, and V or Vinv. It costs their products and determinants.
///
/// The work is done in the storage of the multipliers. Over Z a sparse Uinv or Vinv with no other is made dense, with
/// a, which throws ResourceError if they do not fit.
SMITH_API Verdict verify(MatrixView a, const Transform& transform, const Ring& ring, const Options& options = {});
SMITH_API Verdict verify(MatrixView a, const SparseTransform& transform, const Ring& ring, const Options& options = {});
SMITH_API Verdict verify(MatrixView a, AnyTransform transform, const Ring& ring, const Options& options = {});

template <MatrixStorage M>
Verdict verify(MatrixView a, const BasicTransform<M>& transform, const Options& options = {}) {
    return verify(a, transform, Ring::integers(), options);
}
inline Verdict verify(const Matrix& a, const Transform& transform, const Options& options = {}) {
    return verify(a, transform, Ring::integers(), options);
}
inline Verdict verify(const Matrix& a, const Massager& massager, const Options& options = {}) {
    return verify(MatrixView(a), massager, options);
}

}  // namespace smith

// Programs that include this header alone also get the released names of what it declares.
#include "smith/released.hpp"
