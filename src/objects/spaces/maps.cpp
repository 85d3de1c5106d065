#include "objects/spaces/maps.hpp"

#include <algorithm>

#include "objects/faces.hpp"
#include "objects/kinds.hpp"
#include "objects/simplicial_maps.hpp"
#include "objects/spaces/homology.hpp"
#include "smith/error.hpp"

namespace smith::detail {
namespace {

/// Null if there is none. The space has been checked.
template <class Subcomplex>
const Subcomplex* subcomplex_of(const Space& space) {
    return space.subcomplex ? &std::get<Subcomplex>(*space.subcomplex) : nullptr;
}

void require_map_of_cells(const CellsByDegree& source, const CellsByDegree& target, Maps chain_map) {
    for (std::size_t k = 0; k < std::min(source.size(), chain_map.size()); ++k) {
        Mask from(chain_map[k].cols()), to(chain_map[k].rows());
        for (const std::size_t cell : source[k]) from[cell] = 1;
        for (std::size_t i = 0; k < target.size() && i < target[k].size(); ++i) to[target[k][i]] = 1;
        for (const auto& entry : chain_map[k].entries()) {
            if (from[entry.col] == 0 || to[entry.row] != 0) continue;
            throw InputError("F" + std::to_string(k) + " takes cell " + std::to_string(entry.col + 1) +
                             " of the subcomplex to cell " + std::to_string(entry.row + 1) +
                             ", which is not in that of the target");
        }
    }
}

/// `fault` is the text before and after the simplex and its image.
void require_faces_to_faces(const SimplicialComplex& source, const SimplicialComplex& target, Vertices images,
                            const std::array<std::span<const std::string>, 2>& names,
                            const std::array<const char*, 2>& fault, Context& context) {
    const Sets facets = checked_facets(source, context);
    Sets mapped;
    OrientedSimplex image;
    Pace pace(context);
    for (std::size_t i = 0; i < facets.size(); ++i) {
        pace.count(facets[i].size());
        image.clear();
        for (const std::uint32_t vertex : facets[i]) image.push_back(images[vertex]);
        std::ranges::sort(image);
        image.erase(std::unique(image.begin(), image.end()), image.end());
        mapped.add(image);
    }
    if (const auto i = first_non_face(mapped, checked_facets(target, context), context)) {
        throw InputError(fault[0] + simplex_text(facets[*i], names[0]) + " to " + simplex_text(mapped[*i], names[1]) +
                         fault[1]);
    }
}

/// All that needs no more than the complexes, so that it comes before the long work.
void require_map(const Space& source, const Space& target, const SpaceMap& map, const HomologyQuestion& question,
                 Context& context) {
    if (const auto* chain_map = std::get_if<BoundaryMaps>(&map)) {
        require_chain_map(std::get<BoundaryMaps>(source.complex), std::get<BoundaryMaps>(target.complex), *chain_map,
                          question.kind.reduced, context);
        const auto* cells = subcomplex_of<CellsByDegree>(target);
        if (source.subcomplex)
            require_map_of_cells(*subcomplex_of<CellsByDegree>(source), cells ? *cells : CellsByDegree(), *chain_map);
        return;
    }
    const auto& from = std::get<SimplicialComplex>(source.complex);
    const auto& to = std::get<SimplicialComplex>(target.complex);
    const Vertices images = std::get<std::vector<std::uint32_t>>(map);
    require_images(checked_facets(from, context).range(), from.names, images);
    // With all degrees, each face is looked up as it is mapped, and the smallest at fault is named.
    if (question.degrees != index_range(0, dimension_of(from) + 1)) {
        require_faces_to_faces(from, to, images, {from.names, to.names},
                               {"the map is not simplicial: it takes ", ", which is not a face"}, context);
    }
    if (!source.subcomplex) return;
    const auto* faces = subcomplex_of<SimplicialComplex>(target);
    require_faces_to_faces(*subcomplex_of<SimplicialComplex>(source), faces ? *faces : SimplicialComplex(), images,
                           {from.names, to.names},
                           {"the map takes the subcomplex's ", ", which is not in that of the target"}, context);
}

}  // namespace

SpaceMaps maps_of_spaces(const Space& source, const HomologyQuestion& of_source, const Space& target,
                         const HomologyQuestion& of_target, const SpaceMap& map, Context& context) {
    if (source.complex.index() != map.index() || target.complex.index() != map.index())
        throw InputError("a chain map goes between boundary maps, and a map of vertices between simplicial complexes");
    const auto from = model_of(source, of_source, context);
    const auto to = &source == &target ? nullptr : model_of(target, of_target, context);
    require_map(source, target, map, of_source, context);
    const auto part_of = [](const Space& space) { return space.subcomplex ? PairPart::quotient : PairPart::complex; };
    SpaceMaps result{bases_of_part(*from, part_of(source), of_source, context), {}, {}};
    const Reservation source_held = context.hold(bytes_of(result.source));
    if (!to) context.require_memory(source_held.bytes(), "the bases of the target");
    result.target = to ? bases_of_part(*to, part_of(target), of_target, context) : result.source;
    const Reservation target_held = context.hold(bytes_of(result.target));
    const CellBasis no_cells;
    for (std::size_t i = 0; i < result.source.degrees.size(); ++i) {
        const std::size_t k = result.source.degrees[i];
        const bool is_shared = i < result.target.degrees.size();
        const CellBasis& a = result.source.bases[i];
        const CellBasis& b = is_shared ? result.target.bases[i] : no_cells;
        const auto* chain_map = std::get_if<BoundaryMaps>(&map);
        SparseMatrix made(b.basis.cycles.cols(), a.basis.cycles.cols(), {});
        if (chain_map == nullptr) {
            made = map_of_faces({a.cells, std::get<SimplicialComplex>(source.complex).names},
                                {b.cells, std::get<SimplicialComplex>(target.complex).names}, k,
                                std::get<std::vector<std::uint32_t>>(map), context);
        }
        if (!is_shared) continue;
        const SparseMatrix& on_cells = chain_map != nullptr && k < chain_map->size() ? (*chain_map)[k] : made;
        result.matrices.push_back(induced_matrix(a.basis, b.basis, on_cells, of_source.kind.cohomology, context));
    }
    return result;
}

// All three have the cells of X, so a chain of one is a chain of the next as it stands. The connecting map takes its
// differential in X.
ExactSequence sequence_of_pair(const Space& pair, const HomologyQuestion& question, Context& context) {
    if (!pair.subcomplex) throw InputError("an exact sequence needs a subcomplex");
    const auto model = model_of(pair, question, context);
    Reservation held = context.hold(0);
    const auto of_part = [&](PairPart part) {
        SpaceHomology answer = bases_of_part(*model, part, question, context);
        held.resize(held.bytes() + bytes_of(answer));
        return answer;
    };
    ExactSequence result{
        of_part(PairPart::subcomplex), of_part(PairPart::complex), of_part(PairPart::quotient), {}, {}, {}};
    const bool is_dual = question.kind.cohomology;
    const auto classes = [&](const CellBasis& in, const SparseMatrix& chains) {
        return classes_of_cycles(in.basis, chains, context).transposed();
    };
    const auto arrow = [&](const CellBasis& from, const CellBasis& to) {
        return is_dual ? classes(from, to.basis.cycles) : classes(to, from.basis.cycles);
    };
    for (std::size_t i = 0; i < question.degrees.size(); ++i) {
        result.inclusion.push_back(arrow(result.subcomplex.bases[i], result.complex.bases[i]));
        result.projection.push_back(arrow(result.complex.bases[i], result.pair.bases[i]));
        std::optional<SparseMatrix>& connecting = result.connecting.emplace_back();
        if (i == 0 || question.degrees[i - 1] + 1 != question.degrees[i]) continue;
        const CellBasis& upper = result.pair.bases[i];
        const CellBasis& lower = result.subcomplex.bases[i - 1];
        const HomologyBasis& whole = result.complex.bases[is_dual ? i - 1 : i].basis;
        connecting =
            classes(is_dual ? upper : lower, differentials_of((is_dual ? lower : upper).basis.cycles, whole, context));
    }
    return result;
}

}  // namespace smith::detail
