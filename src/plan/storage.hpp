// The planner's fork between sparse elimination and the dense routes, over every ring.
#pragma once

#include "arith/input.hpp"
#include "runtime/context.hpp"
#include "smith/ring.hpp"

namespace smith::detail {

enum class Answer {
    invariants,
    /// A small matrix then takes the dense route, which reduces them.
    vectors,
    /// The same with about a vector for each row, or each column, or for whichever are more.
    row_basis,
    column_basis,
    both_bases,
};

/// Whether the dense route would fill a square far larger than the matrix, and mostly with zeros.
bool is_thin(std::size_t rows, std::size_t cols, Answer answer);

/// Route::sparse_elimination or Route::dense.
Route choose_storage(const Input& a, const Ring& ring, Answer answer, Context& context);

struct Filling {
    std::size_t rows = 0, cols = 0, nonzeros = 0;
    /// Over Z/m, those of them that are far from 0.
    std::size_t long_residues = 0;
};

/// The same fork for what a step has left.
bool suits_sparse_elimination(const Filling& a, const Ring& ring, const Context& context);
/// Whether so few entries are 1 or -1 that elimination over Z will soon have long ones, if it is large.
bool lacks_units(const SparseMatrix& a, const Context& context);
/// Whether sparse elimination should replace its rows by fewer with the same span.
bool suits_thinning(const Filling& a, const Ring& ring, const Context& context);
/// Whether its Hermite or Howell form should clear the columns of that many leading units sparsely.
bool suits_clearing(const Filling& a, std::size_t leaders, const Ring& ring, const Context& context);

}  // namespace smith::detail
