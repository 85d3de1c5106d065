// The evidence on a sparse matrix that comes from eliminating it: in doubles for the bound, and modulo words.
#pragma once

#include "coreless/operator.hpp"

namespace smith::detail {

/// `in_order` is the same matrix with its lines in the order of the input, which may show it to be symmetric.
std::unique_ptr<Evidence> modular_evidence(std::shared_ptr<SparseOperator> a, Compressed in_order,
                                           double rival_nanoseconds, Context& context);

/// The sign of the permutation that takes rows[k] to cols[k], where each lists 0, 1, ... in some order.
int sign_of_pairing(const Indices& rows, const Indices& cols);

}  // namespace smith::detail
