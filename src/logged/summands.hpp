// The group that a decomposition presents, Z^cols modulo the rows, as a sum of cyclic groups.
#pragma once

#include "groups/chain.hpp"
#include "logged/factors.hpp"
#include "smith/cokernel.hpp"

namespace smith::detail {

/// The vectors are those for R^T A C. Coordinates go back to A by Product::column, generators by
/// Product::row_by_inverse.
struct CyclicSummands {
    Chain orders;
    std::size_t free_rank = 0;
    DualVectors finite, free;
};

/// With Summands::torsion, `free` stays empty.
CyclicSummands find_summands(const Decomposition& parts, Summands wanted, Context& context);

/// Replaces each of the finite summands' generators by a shorter vector of its class, where it finds one.
/// `generators` and the rows of `relations` are the images of those and of the rows of A under one linear map.
/// It needs the log of the rows, and leaves the parts as they were.
void shorten_generators(Vectors& generators, const CyclicSummands& summands, Decomposition& parts,
                        const SparseMatrix& relations, Context& context);

}  // namespace smith::detail
