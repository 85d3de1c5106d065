// The homology of a chain complex: its groups, their cycles, and the maps that chain maps induce.
#pragma once

#include <span>
#include <string>
#include <tuple>
#include <vector>

#include "smith/form.hpp"
#include "smith/matrix.hpp"
#include "smith/options.hpp"

namespace smith {

/// H_0, ..., H_n from the boundary maps D_1, ..., D_n, where H_k = ker D_k / im D_(k+1).
///
/// D_k has a row for each (k-1)-cell and a column for each k-cell. Throws InputError if there is no map,
/// if the shapes do not chain, or if some D_k D_(k+1) is not zero.
SMITH_API std::vector<AbelianGroup> homology(std::span<const SparseMatrix> boundaries, const Options& options = {});

/// Which groups are meant. The three choices combine freely.
struct HomologyKind {
    /// H^0, ..., H^n. Wherever chains and cycles are named, read cochains and cocycles.
    bool cohomology = false;
    /// With the sum of the coefficients as D_0. There must be a 0-cell, and each column of D_1 must sum to 0.
    bool reduced = false;
    /// Coefficients in Z/modulus, for a modulus of 2 or more; 0 stands for Z.
    Integer modulus = 0;
};

/// As homology(), for any kind.
SMITH_API std::vector<AbelianGroup> homology_groups(std::span<const SparseMatrix> boundaries,
                                                    const HomologyKind& kind = {}, const Options& options = {});

/// One group, as a sum of g cyclic groups: first the torsion factors in their order, then the free ones.
/// A chain is a row with an entry for each cell of the group's degree.
struct SMITH_API HomologyBasis {
    AbelianGroup group;
    /// Row i is a cycle that generates summand i. With a modulus M its entries lie in (-M/2, M/2].
    SparseMatrix cycles;
    Integer modulus;
    /// Row j is the boundary of cell j.
    SparseMatrix differential;
    /// Row i times a cycle z is its coordinate i. With a modulus M, z is followed by its boundary divided by -M.
    SparseMatrix coordinate_map;
    /// Whether the limit on memory has closed a route. If not, any higher limit gives these same cycles.
    bool is_shaped_by_memory = false;

    /// Row i of the result is the class of row i of `chains`: its g coordinates, the torsion ones in [0, factor).
    /// Throws InputError if a row has the wrong length or is no cycle.
    [[nodiscard]] SparseMatrix coordinates(const SparseMatrix& chains) const;

    /// 32 hexadecimal digits. Classes and maps from separate calls fit together if their bases have the same.
    [[nodiscard]] std::string fingerprint() const;

    friend bool operator==(const HomologyBasis& a, const HomologyBasis& b) {
        return std::tie(a.group, a.cycles, a.modulus, a.differential, a.coordinate_map) ==
               std::tie(b.group, b.cycles, b.modulus, b.differential, b.coordinate_map);
    }
};

/// One for each of the groups of homology_groups().
SMITH_API std::vector<HomologyBasis> homology_bases(std::span<const SparseMatrix> boundaries,
                                                    const HomologyKind& kind = {}, const Options& options = {});

struct InducedMaps {
    /// What homology_bases() gives for the two complexes.
    std::vector<HomologyBasis> source, target;
    /// One for each degree that both have. Column j holds the coordinates in the target of the image of the source's
    /// cycle j. Cohomology goes the other way: the coordinates in the source of the target's cocycle j, pulled back.
    std::vector<SparseMatrix> matrices;
};

/// `chain_map` is F_0, F_1, ..., one for each degree that both complexes have. Column j of F_k is the image of the
/// source's k-cell j. Throws InputError unless it commutes with the boundary maps.
SMITH_API InducedMaps induced_maps(std::span<const SparseMatrix> source, std::span<const SparseMatrix> target,
                                   std::span<const SparseMatrix> chain_map, const HomologyKind& kind = {},
                                   const Options& options = {});

}  // namespace smith
