#include "smith/simplicial.hpp"

#include "objects/faces.hpp"
#include "objects/simplicial_maps.hpp"
#include "objects/spaces/homology.hpp"

namespace smith {
namespace detail {
namespace {

ListedFaces listed_in(const SimplicialFaces& faces, std::size_t degree) {
    return {degree < faces.cells.size() ? faces.cells[degree] : Vertices(), faces.names};
}

}  // namespace
}  // namespace detail

std::vector<AbelianGroup> simplicial_homology(const SimplicialComplex& complex, const HomologyKind& kind,
                                              const Options& options) {
    detail::Context context(options);
    const HomologyQuestion question = detail::settled({kind}, detail::dimension_of(complex));
    return detail::groups_of_part(detail::model_of(complex, nullptr, question, context), detail::PairPart::complex,
                                  question, context);
}

SparseMatrix SimplicialFaces::row(const SimplicialChain& chain, std::size_t degree) const {
    const detail::StandardFloats floats;
    return detail::row_of_chain(detail::listed_in(*this, degree), chain, degree);
}

SimplicialFaces simplicial_faces(const SimplicialComplex& complex, const Options& options) {
    detail::Context context(options);
    SimplicialFaces faces = detail::build_faces(detail::checked_facets(complex, context), context);
    faces.names = complex.names;
    return faces;
}

std::vector<SparseMatrix> simplicial_chain_map(const SimplicialFaces& source, const SimplicialFaces& target,
                                               std::span<const std::uint32_t> images, const Options& options) {
    detail::Context context(options);
    if (!source.cells[0].empty()) detail::require_images(source.cells[0].back() + std::size_t{1}, source.names, images);
    std::vector<SparseMatrix> maps;
    for (std::size_t k = 0; k <= source.boundaries.size(); ++k) {
        SparseMatrix map =
            detail::map_of_faces(detail::listed_in(source, k), detail::listed_in(target, k), k, images, context);
        if (k <= target.boundaries.size()) maps.push_back(std::move(map));
    }
    return maps;
}

}  // namespace smith
