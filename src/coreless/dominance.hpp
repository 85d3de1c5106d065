// Exact proofs that a symmetric matrix is positive definite, in a few passes over it.
#pragma once

#include "coreless/compressed.hpp"

namespace smith::detail {

/// Zero where a row has no such entry.
std::vector<double> diagonal_of(const Compressed& a);

/// Whether a diagonal scaling was found under which each diagonal entry outweighs the rest of its row. Equality will do
/// for a row that is connected to one without it. For a symmetric matrix that proves it positive definite.
bool is_shown_dominant(const Compressed& a, Pace pace);

}  // namespace smith::detail
