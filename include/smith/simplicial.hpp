// Simplicial complexes, given by their facets. docs/objects.md describes the files.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "smith/homology.hpp"
#include "smith/io.hpp"

namespace smith {

/// Vertices, by their numbers from 0. Their order orients the simplex.
using OrientedSimplex = std::vector<std::uint32_t>;

/// The facets and all their faces. A facet may be repeated or lie in another, but has no vertex twice.
struct SimplicialComplex {
    std::vector<OrientedSimplex> facets;
    /// What messages call each vertex. Without a name it goes by its number.
    std::vector<std::string> names = {};
};

/// H_0 up to the top dimension. Large facets are first collapsed where they can be; throws ResourceError if the faces
/// that remain do not fit in memory.
SMITH_API std::vector<AbelianGroup> simplicial_homology(const SimplicialComplex& complex, const HomologyKind& kind = {},
                                                        const Options& options = {});

struct SimplicialTerm {
    Integer coefficient;
    OrientedSimplex simplex;
};
using SimplicialChain = std::vector<SimplicialTerm>;

/// The chain complex of a simplicial complex, for the functions of homology.hpp.
struct SMITH_API SimplicialFaces {
    /// cells[k] lists the k-simplices in lexicographic order, each as k + 1 ascending vertices.
    std::vector<std::vector<std::uint32_t>> cells;
    /// D_1 up to the top dimension. If that is 0, there is still a D_1, with no columns.
    std::vector<SparseMatrix> boundaries;
    std::vector<std::string> names;

    [[nodiscard]] std::span<const std::uint32_t> cell(std::size_t degree, std::size_t index) const {
        return std::span(cells[degree]).subspan(index * (degree + 1), degree + 1);
    }
    /// A matrix of one row. Throws InputError unless each simplex is a face of that degree.
    [[nodiscard]] SparseMatrix row(const SimplicialChain& chain, std::size_t degree) const;
};

/// Every face. Throws ResourceError if they do not fit in memory.
SMITH_API SimplicialFaces simplicial_faces(const SimplicialComplex& complex, const Options& options = {});

/// The chain map, for induced_maps(), of the simplicial map that takes each vertex v to images[v].
/// Throws InputError if some face does not go to a face.
SMITH_API std::vector<SparseMatrix> simplicial_chain_map(const SimplicialFaces& source, const SimplicialFaces& target,
                                                         std::span<const std::uint32_t> images,
                                                         const Options& options = {});

/// Reads a file, or standard input for "-". If all the names are numbers, the vertices are numbered in their order,
/// and otherwise as they appear. Throws InputError with the file, the line and the cause.
SMITH_API SimplicialComplex read_facets(const std::string& path, const ReadOptions& reading = {},
                                        const Options& options = {});
/// The same for a file's contents.
SMITH_API SimplicialComplex parse_facets(std::string_view bytes, const ReadOptions& reading = {},
                                         const Options& options = {});

/// One chain on each line, as "[a, b] - 2 [a, c]", in the names of a complex. None is empty.
SMITH_API std::vector<SimplicialChain> read_chains(const std::string& path, std::span<const std::string> names,
                                                   const ReadOptions& reading = {}, const Options& options = {});
/// The image of every vertex, from pairs of names.
SMITH_API std::vector<std::uint32_t> read_vertex_map(const std::string& path, std::span<const std::string> source_names,
                                                     std::span<const std::string> target_names,
                                                     const ReadOptions& reading = {}, const Options& options = {});

}  // namespace smith
