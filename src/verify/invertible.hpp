// Matrices modulo m, for the verifier.
#pragma once

#include "verify/sparse_steps.hpp"

namespace smith::detail::exact {

/// The least absolute residues, in which m - 1 is short.
Matrix residues_of(Matrix a, const Integer& m, Steps& steps);
SparseMatrix residues_of(const SparseMatrix& a, const Integer& m, Steps& steps);

/// For a square matrix of such residues.
bool is_invertible(Matrix a, const Integer& m, Steps& steps);
bool is_invertible(SparseMatrix a, const Integer& m, Steps& steps);

}  // namespace smith::detail::exact
