#pragma once

#include <optional>

#include "runtime/context.hpp"
#include "smith/matrix.hpp"

namespace smith::detail {

/// The first nonzero of a b by rows, if it has one. Exact, and on all threads. For a.cols() == b.rows().
std::optional<SparseMatrix::Entry> first_nonzero_of_product(const SparseMatrix& a, const SparseMatrix& b,
                                                            Context& context);

}  // namespace smith::detail
