#pragma once

#include "base/grid.hpp"
#include "runtime/context.hpp"
#include "smith/matrix.hpp"

namespace smith::detail {

/// a b, on all threads and interruptible. A few long rows of a or columns of b do not slow the short ones.
Matrix multiply(const Matrix& a, const Matrix& b, Context& context);

/// The same by the kernels, which must have fast shorts, for columns of b that are cut into shorts.
Matrix multiply_by_shorts(View<const std::int16_t> a, const Matrix& b, Context& context);

// The three methods that multiply() chooses from.

/// Entry by entry; skips the zeros of a.
Matrix multiply_by_entries(const Matrix& a, const Matrix& b, Context& context);
/// Cuts each row of a and column of b into as many short ones as it needs, and multiplies those by BLAS.
Matrix multiply_by_chunks(const Matrix& a, const Matrix& b, Context& context);
/// One product by BLAS for each prime of a residue number system.
Matrix multiply_by_residues(const Matrix& a, const Matrix& b, Context& context);

}  // namespace smith::detail
