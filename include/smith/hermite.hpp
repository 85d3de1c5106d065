// The Hermite normal form of a matrix of any shape and rank.
#pragma once

#include "smith/ring.hpp"
#include "smith/storage.hpp"

namespace smith {

/// Over Z the row form has the shape and the row lattice of A. It is in echelon form with positive pivots, the entries
/// above a pivot lie in [0, pivot), and zero rows come last. The column form is the transposed row form of A^T.
///
/// Over Z/m it is Howell's form: its pivots divide m, and its last rows span all vectors of the row span that start
/// with as many zeros. It has no zero rows, and may have more rows than A.
///
/// Over Z it costs a massager and a solution for each column without a pivot, and over Z/m one elimination.
SMITH_API AnyMatrix hermite_form(MatrixView a, const Ring& ring, Side side = Side::rows, const Options& options = {});

template <MatrixStorage M>
M hermite_form(const M& a, const Ring& ring, Side side = Side::rows, const Options& options = {}) {
    return stored_as<M>(hermite_form(MatrixView(a), ring, side, options), options);
}
template <MatrixStorage M>
M hermite_form(const M& a, Side side = Side::rows, const Options& options = {}) {
    return hermite_form(a, Ring::integers(), side, options);
}
inline Matrix hermite_form(const Matrix& a, Side side = Side::rows, const Options& options = {}) {
    return hermite_form<Matrix>(a, side, options);
}

/// U A = H for the row form and A U = H for the column form. Over Z, U is unimodular; over Z/m it need not be square.
template <MatrixStorage M>
struct BasicHermiteTransform {
    M H;
    M U;

    friend bool operator==(const BasicHermiteTransform&, const BasicHermiteTransform&) = default;
};
using HermiteTransform = BasicHermiteTransform<Matrix>;

/// It costs the form and a solution for each row of U, which can take n times the room of H. If that cannot fit in
/// memory, ResourceError is thrown before it is computed.
SMITH_API BasicHermiteTransform<AnyMatrix> hermite_transform(MatrixView a, const Ring& ring, Side side = Side::rows,
                                                             const Options& options = {});

template <MatrixStorage M>
BasicHermiteTransform<M> hermite_transform(const M& a, const Ring& ring, Side side = Side::rows,
                                           const Options& options = {}) {
    auto [h, u] = hermite_transform(MatrixView(a), ring, side, options);
    return {stored_as<M>(std::move(h), options), stored_as<M>(std::move(u), options)};
}
template <MatrixStorage M>
BasicHermiteTransform<M> hermite_transform(const M& a, Side side = Side::rows, const Options& options = {}) {
    return hermite_transform(a, Ring::integers(), side, options);
}
inline HermiteTransform hermite_transform(const Matrix& a, Side side = Side::rows, const Options& options = {}) {
    return hermite_transform<Matrix>(a, side, options);
}

}  // namespace smith
