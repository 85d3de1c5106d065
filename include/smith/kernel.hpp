// The vectors that a matrix sends to zero.
#pragma once

#include <utility>
#include <vector>

#include "smith/ring.hpp"
#include "smith/storage.hpp"

namespace smith {

template <MatrixStorage M>
struct BasicKernel {
    /// Over Z a basis, LLL-reduced as far as is cheap. Over Z/m the kernel is the direct sum of their cyclic groups.
    M generators;
    /// Empty over Z. Over Z/m one for each generator: above 1, and each dividing the next.
    std::vector<Integer> orders;

    friend bool operator==(const BasicKernel&, const BasicKernel&) = default;
};

/// {x : A x = 0} in columns, or with Side::rows {x : x A = 0} in rows.
/// It costs the rank, and one solution for each generator.
SMITH_API BasicKernel<AnyMatrix> integer_kernel(MatrixView a, const Ring& ring, Side side = Side::columns,
                                                const Options& options = {});

template <MatrixStorage M>
BasicKernel<M> integer_kernel(const M& a, const Ring& ring, Side side = Side::columns, const Options& options = {}) {
    BasicKernel<AnyMatrix> kernel = integer_kernel(MatrixView(a), ring, side, options);
    return {stored_as<M>(std::move(kernel.generators), options), std::move(kernel.orders)};
}

/// How far a kernel or a solution over Z is shortened by lattice reduction.
enum class Shortening {
    /// As far as costs no more than a few times the rest.
    cheap,
    /// To an LLL-reduced basis, which is dense and at least cubic in the kernel's rank.
    full,
};

/// The generators over Z. With a default side, integer_kernel(a, {}) would be ambiguous.
SMITH_API AnyMatrix integer_kernel(MatrixView a, Shortening shortening, Side side, const Options& options = {});

/// The cols - rank columns of the result are a basis of {x in Z^cols : A x = 0}.
template <MatrixStorage M>
M integer_kernel(const M& a, const Options& options = {}) {
    return integer_kernel(a, Ring::integers(), Side::columns, options).generators;
}
inline Matrix integer_kernel(const Matrix& a, const Options& options = {}) {
    return integer_kernel<Matrix>(a, options);
}

}  // namespace smith
