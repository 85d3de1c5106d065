#include "smith/simplicial.hpp"

#include "drivers/homology.hpp"
#include "objects/collapse.hpp"
#include "objects/coreduction.hpp"
#include "objects/kinds.hpp"
#include "objects/simplicial_maps.hpp"
#include "smith/error.hpp"

namespace smith {

std::vector<AbelianGroup> simplicial_homology(const SimplicialComplex& complex, const HomologyKind& kind,
                                              const Options& options) {
    detail::Context context(options);
    detail::require_kind(kind);
    detail::Sets facets = detail::checked_facets(complex, context);
    if (kind.reduced && facets.size() == 0)
        throw InputError("the reduced groups of the empty complex lie in degree -1");
    const std::size_t degrees = std::max<std::size_t>(facets.widest(), 1);
    facets = detail::collapsed(std::move(facets), context);
    const detail::Coreduced rest = detail::coreduce(detail::build_cofaces(facets, context), context);
    std::vector<AbelianGroup> groups = detail::compute_homology(rest.boundaries, context);
    groups[0].free_rank = rest.components;
    groups.resize(degrees);
    return detail::groups_of_kind(std::move(groups), kind, context);
}

SparseMatrix SimplicialFaces::row(const SimplicialChain& chain, std::size_t degree) const {
    const detail::StandardFloats floats;
    return detail::row_of_chain(*this, chain, degree);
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
    return detail::chain_map_of_vertices(source, target, images, context);
}

}  // namespace smith
