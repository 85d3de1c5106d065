// Homomorphisms, subgroups and elements of the groups that matrices present. docs/groups.md has the methods.
//
// A group is Z^n modulo its relations, as for cokernel(). Elements and generators are rows of n entries, whichever side
// holds the relations. Each function costs a basis of each group, and then eliminations whose order is the number of
// summands. Each throws InputError unless the shapes fit. An infinite order or index is given as 0.
#pragma once

#include <vector>

#include "smith/form.hpp"
#include "smith/solve.hpp"

namespace smith {

/// As in {.generators = true}.
struct GroupQuestion {
    Side relations = Side::columns;
    bool generators = false;
};

/// A subgroup, or a quotient of one.
struct Subquotient {
    AbelianGroup group;
    /// If they were asked for, row i generates summand i: first the torsion factors in their order, then the free ones.
    SparseMatrix generators;

    friend bool operator==(const Subquotient&, const Subquotient&) = default;
};

struct Homomorphism {
    /// The first has its generators in the source, and the others in the target.
    Subquotient kernel, image, cokernel;

    friend bool operator==(const Homomorphism&, const Homomorphism&) = default;
};

/// The map that sends generator j of the source to column j of F, or to row j if the relations are rows.
/// Throws InputError, with the relation at fault, unless it is well defined.
SMITH_API Homomorphism homomorphism(MatrixView source, MatrixView target, MatrixView f,
                                    const GroupQuestion& question = {}, const Options& options = {});

/// Row i of X is an element of the source that this map sends to element i. The kernel gives all the others.
SMITH_API Solutions preimages(MatrixView source, MatrixView target, MatrixView f, MatrixView elements,
                              Side relations = Side::columns, const Options& options = {});

SMITH_API std::vector<Integer> element_orders(MatrixView a, MatrixView elements, Side relations = Side::columns,
                                              const Options& options = {});

struct Subgroup {
    /// H, and the whole group modulo H.
    Subquotient subgroup, quotient;
    /// The order of that quotient.
    Integer index;

    friend bool operator==(const Subgroup&, const Subgroup&) = default;
};

/// The subgroup H that the rows of h generate.
SMITH_API Subgroup subgroup(MatrixView a, MatrixView h, const GroupQuestion& question = {},
                            const Options& options = {});

/// Which elements lie in H. Row i of X times h is element i in the group.
SMITH_API Solutions membership(MatrixView a, MatrixView h, MatrixView elements, Side relations = Side::columns,
                               const Options& options = {});

struct SubgroupPair {
    Subquotient sum, intersection;
    /// H modulo the intersection, which is H / K if K lies in H.
    Subquotient quotient;
    /// The order of that quotient. It is 1 exactly if H lies in K.
    Integer index;

    friend bool operator==(const SubgroupPair&, const SubgroupPair&) = default;
};

/// For the subgroups H and K that the rows of h and k generate.
SMITH_API SubgroupPair subgroup_pair(MatrixView a, MatrixView h, MatrixView k, const GroupQuestion& question = {},
                                     const Options& options = {});

}  // namespace smith
