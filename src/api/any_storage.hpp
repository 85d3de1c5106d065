// For the command and the bindings: each operation on a matrix in either storage, over Z or Z/m. A large sparse matrix
// is made dense only where there is no sparse route. A result comes in the storage that the route gave it.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "smith/smith.hpp"

namespace smith::detail {

/// Empty for Z.
using AnyModulus = std::optional<Integer>;

/// The same matrix in the storage that a caller asked for.
AnyMatrix stored_as(AnyMatrix a, bool is_sparse, const Options& options);

/// U, V, Uinv and Vinv, in that order.
template <class Multiplier>
using FourMultipliers = std::array<Multiplier, 4>;

struct AnyTransform {
    std::vector<Integer> S;
    FourMultipliers<std::optional<AnyMatrix>> multipliers;
};

struct AnyKernel {
    AnyMatrix generators;
    /// Empty over Z.
    std::vector<Integer> orders;
};

struct AnyBasis {
    AbelianGroup group;
    AnyMatrix generators;
    AnyMatrix coordinate_map;
};

SmithForm any_smith_form(const AnyMatrix& a, const AnyModulus& m, const Options& options);
AnyTransform any_transform(const AnyMatrix& a, Multipliers wanted, const AnyModulus& m, const Options& options);
Massager any_massager(const AnyMatrix& a, const Options& options);
AnyMatrix any_hermite_form(const AnyMatrix& a, Side side, const AnyModulus& m, const Options& options);
HermiteTransform any_hermite_transform(const AnyMatrix& a, Side side, const AnyModulus& m, const Options& options);
AnyBasis any_cokernel_basis(const AnyMatrix& a, Side relations, Summands summands, const Options& options);

// With Side::rows the unknowns are rows: x A = 0 and X A = B, and an obstruction is a column.
AnyKernel any_kernel(const AnyMatrix& a, Side side, const AnyModulus& m, const Options& options);
/// Over Z/m the denominator is 1.
std::optional<RationalMatrix> any_solve(const AnyMatrix& a, const AnyMatrix& b, Side side, const AnyModulus& m,
                                        const Options& options);
IntegerSolution any_solve_integer(const AnyMatrix& a, const AnyMatrix& b, Side side, const Options& options);

Verdict any_verify(const AnyMatrix& a, const Massager& massager, const Options& options);
/// An absent multiplier is null.
Verdict any_verify(const AnyMatrix& a, std::vector<Integer> factors, FourMultipliers<const AnyMatrix*> multipliers,
                   const AnyModulus& m, const Options& options);

/// The text of a file. The formats that spell out zeros must have room for the dense matrix.
std::string any_text(const AnyMatrix& a, Format format, const Options& options);

/// Throws InputError on a modulus below 2.
HomologyKind homology_kind(bool cohomology, bool reduced, const AnyModulus& m);

}  // namespace smith::detail
