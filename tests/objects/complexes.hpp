// What the tests of complexes share.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>

#include "smith/simplicial.hpp"
#include "support/matrices.hpp"

namespace smith::testing {

using Groups = std::vector<AbelianGroup>;

inline const SimplicialComplex projective_plane =
    parse_facets("1 2 3; 1 3 4; 1 4 5; 1 5 6; 1 2 6; 2 3 5; 3 4 6; 2 4 5; 3 5 6; 2 4 6");

inline std::size_t below(Random& random, std::size_t bound) {
    return static_cast<std::size_t>(random.between(0, static_cast<int>(bound) - 1));
}

inline SimplicialComplex random_complex(Random& random, std::size_t vertices, std::size_t facets, std::size_t width,
                                        std::uint32_t stride = 1) {
    SimplicialComplex complex;
    for (std::size_t i = 0; i < facets; ++i) {
        OrientedSimplex& facet = complex.facets.emplace_back();
        for (std::size_t j = 0; j < width; ++j) {
            const auto vertex = static_cast<std::uint32_t>(below(random, vertices) * stride);
            if (std::ranges::count(facet, vertex) == 0) facet.push_back(vertex);
        }
    }
    return complex;
}

inline std::vector<HomologyKind> all_kinds(bool may_reduce) {
    std::vector<HomologyKind> kinds;
    for (const Integer& modulus : {Integer(0), Integer(2), Integer(12), Integer("60000000000000000000000")}) {
        for (int flags = 0; flags < (may_reduce ? 4 : 2); ++flags)
            kinds.push_back({flags % 2 == 1, flags >= 2, modulus});
    }
    return kinds;
}

/// The coordinates kill the boundaries and take the cycles to the unit vectors. They then map the group onto one that
/// the theorem of universal coefficients says is isomorphic to it, and so are an isomorphism.
inline void expect_basis(const std::vector<SparseMatrix>& maps, const HomologyKind& kind, std::size_t k,
                         const HomologyBasis& basis) {
    const Matrix cycles = basis.cycles.dense();
    const std::size_t cells = cycles.cols();
    EXPECT_EQ(basis.coordinates(basis.cycles).dense(),
              Matrix::identity(basis.group.free_rank + basis.group.torsion.size()));
    const SparseMatrix down = k > 0 ? maps[k - 1].transposed()
                                    : SparseMatrix(Matrix(cells, 1, std::vector<Integer>(cells, kind.reduced ? 1 : 0)));
    const SparseMatrix up = k < maps.size() ? maps[k] : SparseMatrix(cells, 0, {});
    const Matrix sides = cycles * (kind.cohomology ? up : down).dense();
    EXPECT_TRUE(
        std::ranges::all_of(sides.entries(), [&](auto& x) { return (kind.modulus == 0 ? x : x % kind.modulus) == 0; }));
    EXPECT_TRUE(basis.coordinates((kind.cohomology ? down : up).transposed()).entries().empty());
    std::vector<SparseMatrix::Entry> multiples;
    for (std::size_t i = 0; i < cells; ++i) multiples.push_back({i, i, kind.modulus});
    EXPECT_TRUE(basis.coordinates({cells, cells, multiples}).entries().empty());
}

}  // namespace smith::testing
