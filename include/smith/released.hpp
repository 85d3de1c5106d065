// The names that spell out a storage or a ring. They stay for good, and each forwards to the overload that has its
// work.
#pragma once

#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "smith/cokernel.hpp"
#include "smith/each.hpp"
#include "smith/form.hpp"
#include "smith/hermite.hpp"
#include "smith/kernel.hpp"
#include "smith/massager.hpp"
#include "smith/solve.hpp"
#include "smith/transform.hpp"
#include "smith/verify.hpp"

namespace smith {

using ModularKernel = BasicKernel<Matrix>;
using SparseModularKernel = BasicKernel<SparseMatrix>;

inline SmithForm smith_form_modulo(const Matrix& a, const Integer& m, const Options& options = {}) {
    return smith_form(a, Ring::modulo(m), options);
}
inline SmithForm smith_form_modulo(const SparseMatrix& a, const Integer& m, const Options& options = {}) {
    return smith_form(a, Ring::modulo(m), options);
}
inline std::vector<SmithForm> smith_forms_modulo(std::span<const AnyMatrix> matrices, const Integer& m,
                                                 const Options& options = {}) {
    return smith_forms(matrices, Ring::modulo(m), options);
}

inline SparseTransform sparse_transform(const SparseMatrix& a, Multipliers wanted = {.U = true, .V = true},
                                        const Options& options = {}) {
    return transform(a, wanted, options);
}
inline Transform transform_modulo(const Matrix& a, const Integer& m, Multipliers wanted = {.U = true, .V = true},
                                  const Options& options = {}) {
    return transform(a, Ring::modulo(m), wanted, options);
}
inline SparseTransform sparse_transform_modulo(const SparseMatrix& a, const Integer& m,
                                               Multipliers wanted = {.U = true, .V = true},
                                               const Options& options = {}) {
    return transform(a, Ring::modulo(m), wanted, options);
}

inline Massager sparse_massager(const SparseMatrix& a, const Options& options = {}) { return massager(a, options); }

inline Verdict sparse_verify(const SparseMatrix& a, const Massager& massager, const Options& options = {}) {
    return verify(a, massager, options);
}
inline Verdict sparse_verify(const SparseMatrix& a, const SparseTransform& transform, const Options& options = {}) {
    return verify(a, transform, options);
}
inline Verdict verify_modulo(const Matrix& a, const Transform& transform, const Integer& m,
                             const Options& options = {}) {
    return verify(a, transform, Ring::modulo(m), options);
}
inline Verdict sparse_verify_modulo(const SparseMatrix& a, const SparseTransform& transform, const Integer& m,
                                    const Options& options = {}) {
    return verify(a, transform, Ring::modulo(m), options);
}

inline SparseMatrix sparse_hermite_form(const SparseMatrix& a, Side side = Side::rows, const Options& options = {}) {
    return hermite_form(a, side, options);
}
inline Matrix howell_form(const Matrix& a, const Integer& m, Side side = Side::rows, const Options& options = {}) {
    return hermite_form(a, Ring::modulo(m), side, options);
}
inline SparseMatrix sparse_howell_form(const SparseMatrix& a, const Integer& m, Side side = Side::rows,
                                       const Options& options = {}) {
    return hermite_form(a, Ring::modulo(m), side, options);
}
inline HermiteTransform howell_transform(const Matrix& a, const Integer& m, Side side = Side::rows,
                                         const Options& options = {}) {
    return hermite_transform(a, Ring::modulo(m), side, options);
}

inline SparseBasis sparse_cokernel_basis(const SparseMatrix& a, Side relations = Side::columns,
                                         Summands summands = Summands::all, const Options& options = {}) {
    return cokernel_basis(a, summands, relations, options);
}

inline SparseMatrix sparse_integer_kernel(const SparseMatrix& a, const Options& options = {}) {
    return integer_kernel(a, options);
}
inline ModularKernel kernel_modulo(const Matrix& a, const Integer& m, const Options& options = {}) {
    return integer_kernel(a, Ring::modulo(m), Side::columns, options);
}
inline SparseModularKernel sparse_kernel_modulo(const SparseMatrix& a, const Integer& m, const Options& options = {}) {
    return integer_kernel(a, Ring::modulo(m), Side::columns, options);
}

inline std::optional<RationalMatrix> sparse_solve(const SparseMatrix& a, const Matrix& b, const Options& options = {}) {
    return solve(a, b, options);
}
inline IntegerSolution sparse_solve_integer(const SparseMatrix& a, const Matrix& b, const Options& options = {}) {
    return solve_integer(a, b, options);
}
inline std::optional<Matrix> solve_modulo(const Matrix& a, const Matrix& b, const Integer& m,
                                          const Options& options = {}) {
    std::optional<RationalMatrix> x = solve(a, b, Ring::modulo(m), Side::columns, options);
    return x ? std::optional(std::move(x->numerator)) : std::nullopt;
}
inline std::optional<Matrix> sparse_solve_modulo(const SparseMatrix& a, const Matrix& b, const Integer& m,
                                                 const Options& options = {}) {
    std::optional<RationalMatrix> x = solve(a, b, Ring::modulo(m), Side::columns, options);
    return x ? std::optional(std::move(x->numerator)) : std::nullopt;
}

}  // namespace smith
