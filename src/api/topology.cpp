#include "smith/topology.hpp"

#include "objects/spaces/homology.hpp"
#include "objects/spaces/maps.hpp"
#include "objects/spaces/products.hpp"
#include "smith/error.hpp"

namespace smith {
namespace detail {
namespace {

HomologyQuestion with_coordinates(HomologyQuestion question, const Space& space) {
    question.detail = HomologyDetail::coordinates;
    return settled(std::move(question), dimension_of(space));
}

}  // namespace
}  // namespace detail

SpaceHomology space_homology(const Space& space, const HomologyQuestion& question, const Options& options) {
    detail::Context context(options);
    return detail::homology_of_space(space, detail::settled(question, detail::dimension_of(space)), context);
}

SpaceMaps space_maps(const Space& source, const Space& target, const SpaceMap& map, const HomologyQuestion& question,
                     const Options& options) {
    detail::Context context(options);
    return detail::maps_of_spaces(source, detail::with_coordinates(question, source), target,
                                  detail::with_coordinates(question, target), map, context);
}

ExactSequence exact_sequence(const Space& pair, const HomologyQuestion& question, const Options& options) {
    detail::Context context(options);
    return detail::sequence_of_pair(pair, detail::with_coordinates(question, pair), context);
}

CupProducts cup_products(const Space& space, const HomologyQuestion& question, const Options& options) {
    if (!std::holds_alternative<SimplicialComplex>(space.complex))
        throw InputError("cup products need a simplicial complex");
    if (question.kind.reduced) throw InputError("cup products are those of the unreduced groups");
    detail::Context context(options);
    HomologyQuestion dual = detail::with_coordinates(question, space);
    dual.kind.cohomology = true;
    CupProducts result{detail::homology_of_space(space, dual, context), {}};
    const detail::Reservation held = context.hold(detail::bytes_of(result.cohomology));
    result.terms = detail::cup_terms(result.cohomology, context);
    return result;
}

IntersectionForm intersection_form(const SimplicialComplex& manifold, const Options& options) {
    detail::Context context(options);
    return detail::compute_intersection_form(manifold, context);
}

LinkingForm linking_form(const SimplicialComplex& manifold, const Options& options) {
    detail::Context context(options);
    return detail::compute_linking_form(manifold, context);
}

}  // namespace smith
