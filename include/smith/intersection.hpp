#pragma once

#include "smith/storage.hpp"

namespace smith {

/// The row Hermite basis, with no zero rows, of the vectors that lie in both row lattices. It costs about their two
/// Hermite forms if both have full rank, and otherwise one of twice the order. Throws InputError unless the rows have
/// one length.
SMITH_API AnyMatrix intersect(MatrixView a, MatrixView b, const Options& options = {});
inline Matrix intersect(const Matrix& a, const Matrix& b, const Options& options = {}) {
    return to_dense(intersect(MatrixView(a), MatrixView(b), options), options);
}

}  // namespace smith
