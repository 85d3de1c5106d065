// Sparse vectors of integers.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "arith/pace.hpp"
#include "base/fmpz.hpp"
#include "base/shape.hpp"
#include "runtime/context.hpp"
#include "smith/matrix.hpp"

namespace smith::detail {

inline constexpr std::size_t no_index = SIZE_MAX;

struct Term {
    std::size_t col = 0;
    Integer value;
};
/// Nonzero terms in distinct columns, in no order.
using Terms = std::span<const Term>;

using Vector = std::vector<Term>;
using Vectors = std::vector<Vector>;

/// One flag for each row or column.
using Mask = std::vector<unsigned char>;

/// For x != 0: bit_length without a call if x is small, and rounded up to whole limbs if not.
inline std::size_t entry_bits(const Integer& x) {
    const slong limb = *raw(x);
    if (!is_small(x)) return FLINT_BITS * mpz_size(COEFF_TO_PTR(limb));
    return FLINT_BITS - __builtin_clzl(static_cast<ulong>(limb < 0 ? -limb : limb));
}
inline bool is_unit(const Integer& x) { return *raw(x) == 1 || *raw(x) == -1; }
/// What a value takes beyond its limb.
inline std::size_t heap_bytes(const Integer& x) { return is_small(x) ? 0 : 48 + entry_bits(x) / 8; }

std::size_t bytes_of(Terms terms);
/// By their columns.
void sort_terms(Vector& terms);

/// Brings the entries of vector k into [0, moduli[k]), for each k that has a modulus.
void reduce_first(Vectors& vectors, std::span<const Integer> moduli, Context& context);
/// Row j of the result has the entries at place j.
Vectors transposed(Vectors vectors, std::size_t length, Pace pace = {});
inline void append(Vectors& vectors, Vectors more) {
    vectors.insert(vectors.end(), std::make_move_iterator(more.begin()), std::make_move_iterator(more.end()));
}

Vectors unit_vectors(const Indices& places);
/// Entry j of row i is at places[j], or at j if there are none.
Vectors rows_of(const Matrix& a, const Indices& places = {}, Pace pace = {});
Vectors rows_of(const SparseMatrix& a, Pace pace = {});
Vectors columns_of(const SparseMatrix& a, Pace pace = {});

/// The matrix with these rows, or columns, of that length. Throws ResourceError if it does not fit beside them.
SparseMatrix matrix_of_rows(Vectors rows, std::size_t length, Context& context);
SparseMatrix matrix_of_columns(Vectors columns, std::size_t length, Context& context);

}  // namespace smith::detail
