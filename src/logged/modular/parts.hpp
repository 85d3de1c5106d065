// A sparse matrix over Z/m as pivots and dense cores. Unimodular steps over the integers are invertible modulo m, so
// the elimination and its logs are those of the integers. All that follows it is reduced.
#pragma once

#include "logged/decomposition.hpp"

namespace smith::detail {

/// The same matrix modulo m, with short entries.
SparseMatrix symmetric_residues(const SparseMatrix& a, const Integer& m);

/// Its pivots are not zero modulo m, and its cores are reduced.
Decomposition decompose_modulo(const SparseMatrix& a, const Integer& m, Logs logs, Context& context);

/// Cuts each wide core down to a few times its height, by logged steps that clear columns modulo m. Its multiplier and
/// its kernel would take the square of its width.
void trim_columns_modulo(Decomposition& parts, const Integer& m, Context& context);

/// The products with a log modulo m, in symmetric residues.
Vectors replay_modulo(const Log& log, Vectors vectors, Replay task, const Integer& m, Context& context);
/// With that of the columns.
Vectors replay_columns_modulo(const Decomposition& parts, Vectors vectors, Product product, const Integer& m,
                              Context& context);

/// The lines that go with the pivots of `steps`, which come from diagonal_to_chain. They combine `lines`, which go with
/// the diagonal and have that length.
Vectors chained_lines(const Decomposition& steps, Product product, const Vectors& lines, std::size_t length,
                      const Integer& m, Context& context);

/// Brings the entries into [0, m), and drops the zeros.
Vectors least_residues(Vectors vectors, const Integer& m, Context& context);

}  // namespace smith::detail
