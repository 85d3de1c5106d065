// Spaces and pairs: their homology in the degrees asked for, its maps, products and forms. See docs/topology.md.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "smith/simplicial.hpp"

namespace smith {

/// The union of the closed unit cubes at the filled places of an array.
struct CubicalComplex {
    std::vector<std::size_t> shape;
    /// One for each place, with the last index running fastest. Any value but 0 fills it.
    std::vector<std::uint8_t> is_filled;
};

/// Reads a file, or standard input for "-": a NumPy array of any dimension, or any matrix. Throws as read_matrix does.
SMITH_API CubicalComplex read_cubes(const std::string& path, const ReadOptions& reading = {},
                                    const Options& options = {});
/// The same for a file's contents.
SMITH_API CubicalComplex parse_cubes(std::string_view bytes, const ReadOptions& reading = {},
                                     const Options& options = {});

/// D_1, ..., D_n, as homology() takes them.
using BoundaryMaps = std::vector<SparseMatrix>;
/// List k has indices of k-cells, from 0.
using CellsByDegree = std::vector<std::vector<std::size_t>>;

/// A complex X, or a pair (X, A).
struct Space {
    std::variant<BoundaryMaps, SimplicialComplex, CubicalComplex> complex;
    /// Of the same sort: every one of its cells, or faces in the same numbering of the vertices, or some of the cubes.
    std::optional<std::variant<CellsByDegree, SimplicialComplex, CubicalComplex>> subcomplex = std::nullopt;
};

/// Each includes those before it. The cycles are the same with and without coordinates.
enum class HomologyDetail { groups, cycles, coordinates };

struct HomologyQuestion {
    HomologyKind kind = {};
    /// In any order. None stands for all from 0 to the dimension.
    std::vector<std::size_t> degrees = {};
    HomologyDetail detail = HomologyDetail::groups;
};

/// A group's basis, with the cells that its columns stand for. Those of a pair are the cells of X.
struct CellBasis {
    /// Without HomologyDetail::coordinates, it has no differential and no coordinate map.
    HomologyBasis basis;
    /// So many numbers name a cell: the ascending vertices of a simplex, or the lowest and then the highest corner of
    /// a cube. It is 0 for boundary maps, whose columns are the cells in their own order.
    std::size_t cell_size = 0;
    /// In lexicographic order: all with HomologyDetail::coordinates, and otherwise those that some cycle has.
    std::vector<std::uint32_t> cells;
    /// As HomologyBasis::fingerprint, but the same at either detail.
    std::string fingerprint;
};

struct SpaceHomology {
    /// Ascending. The other lists follow this one.
    std::vector<std::size_t> degrees;
    std::vector<AbelianGroup> groups;
    /// Empty with HomologyDetail::groups.
    std::vector<CellBasis> bases;
};

/// Of X, or of the pair. It lists only the cells that those degrees need, takes most of them away in linear time, and
/// eliminates on the rest. Throws InputError unless X is a complex and A a subcomplex.
SMITH_API SpaceHomology space_homology(const Space& space, const HomologyQuestion& question = {},
                                       const Options& options = {});

// The rest work at HomologyDetail::coordinates, whatever is asked. Each matrix is as InducedMaps describes, so in
// cohomology each arrow is reversed.

/// The chain map F_0, F_1, ... of induced_maps(), or the image of each vertex.
using SpaceMap = std::variant<std::vector<SparseMatrix>, std::vector<std::uint32_t>>;

struct SpaceMaps {
    SpaceHomology source, target;
    /// One for each degree that both have.
    std::vector<SparseMatrix> matrices;
};

/// Throws InputError unless the map is simplicial or a chain map, and takes subcomplex to subcomplex.
SMITH_API SpaceMaps space_maps(const Space& source, const Space& target, const SpaceMap& map,
                               const HomologyQuestion& question = {}, const Options& options = {});

/// ... -> H_k(A) -> H_k(X) -> H_k(X, A) -> H_(k-1)(A) -> ...
struct ExactSequence {
    /// All three have the degrees and the cells of X.
    SpaceHomology subcomplex, complex, pair;
    /// For each degree k, the three arrows above. The last is there if k - 1 is among the degrees.
    std::vector<SparseMatrix> inclusion, projection;
    std::vector<std::optional<SparseMatrix>> connecting;
};

/// Throws InputError unless the space has a subcomplex.
SMITH_API ExactSequence exact_sequence(const Space& pair, const HomologyQuestion& question = {},
                                       const Options& options = {});

/// Generator `left` of H^p times generator `right` of H^q has that coefficient on generator `result` of H^(p+q).
struct CupTerm {
    std::size_t p = 0, left = 0, q = 0, right = 0, result = 0;
    Integer coefficient;

    friend bool operator==(const CupTerm&, const CupTerm&) = default;
};

struct CupProducts {
    SpaceHomology cohomology;
    /// All nonzero ones whose three degrees were asked for, in the order of their fields.
    std::vector<CupTerm> terms;
};

/// The cohomology ring of a simplicial complex or pair. Throws InputError on another space, or for reduced groups.
SMITH_API CupProducts cup_products(const Space& space, const HomologyQuestion& question = {},
                                   const Options& options = {});

// The two forms throw InputError, with a face at fault, unless all facets have one dimension n, each face of dimension
// n - 1 lies in exactly two of them, and they can be oriented alike. The first facet of each component orients it.

struct IntersectionForm {
    /// H^(n/2) alone.
    SpaceHomology cohomology;
    /// Entry (i, j) is the product of its free generators i and j, on the fundamental class.
    Matrix form;
    /// 0 for a skew form, as it is unless 4 divides n.
    std::int64_t signature = 0;
    bool is_even = true;
};

/// For an even n.
SMITH_API IntersectionForm intersection_form(const SimplicialComplex& manifold, const Options& options = {});

struct LinkingForm {
    /// H^((n+1)/2) alone.
    SpaceHomology cohomology;
    /// For its finite generators u and v, with d w = t u, the product w v / t on the fundamental class, modulo 1, is
    /// their entry over the denominator. That is the largest order, and the entries lie from 0 up to it.
    Matrix numerators;
    Integer denominator = 1;
};

/// For an odd n.
SMITH_API LinkingForm linking_form(const SimplicialComplex& manifold, const Options& options = {});

}  // namespace smith
