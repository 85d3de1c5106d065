// Gram matrices and their Cholesky factors, in doubles. Only the upper triangles are read and written.
#pragma once

#include <cstddef>

#include "backend/products.hpp"
#include "runtime/ranks/division.hpp"

namespace smith::detail {

/// The rows of a triangle that one product takes. Each wastes half a square of this order.
constexpr std::size_t gram_band = 192;

/// How the rows of a Gram matrix are dealt, where those of B are divided like this. Rounding does not depend on it.
Division gram_rows(const Division& rows);

/// Room for the held rows of an upper triangle.
Grid<double> triangle_of(const Division& dealt);

/// B B^T, exactly. No entry of B may pass `largest` in size.
Grid<double> gram_matrix(View<const Short> b, const Division& rows, double largest, Context& context);
/// B B^T, each entry a sum of its products in some order.
Grid<double> gram_matrix(View<const double> b, const Division& rows, Context& context);
inline Grid<double> gram_matrix(View<const double> b, Context& context) {
    return gram_matrix(b, Division(b.rows()), context);
}

/// Replaces H by an upper triangular R with R^T R near H: R_ij is (H_ij - sum R_ki R_kj) times the reciprocal of R_ii,
/// with the sum in some order. A pivot that is not above `least_pivot` is raised to it. Returns whether none was.
/// The rows of H are dealt as gram_rows() deals them. Its first rows alone give the first rows of R.
bool cholesky(View<double> h, const Division& rows, double least_pivot, Context& context);
inline bool cholesky(View<double> h, double least_pivot, Context& context) {
    return cholesky(h, Division(h.rows()), least_pivot, context);
}

/// Adds the inverse of R^T, which is lower triangular, to the zero matrix `inverse`.
void invert_transpose(View<const double> r, View<double> inverse, Context& context);

}  // namespace smith::detail
