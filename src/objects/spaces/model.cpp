#include "objects/spaces/model.hpp"

#include <algorithm>

#include "objects/kinds.hpp"
#include "smith/error.hpp"

namespace smith::detail {

Retract CellModel::retract(PairPart part, Context& context) const {
    std::vector<Mask> present;
    for (std::size_t k = sweep_.window.first; k <= sweep_.window.last; ++k) {
        for (unsigned char& place : present.emplace_back(places(k, context))) place = belongs_to(part, place) ? 1 : 0;
    }
    const auto coreduction = std::make_shared<Coreduction>(cells(), std::move(present), sweep_, context);
    Retract result{sweep_.window.first, coreduction->take_boundaries()};
    result.maps = result.own_maps;
    result.is_coreduced = true;
    if (sweep_.keeps_way_back) result.lifted = std::bind_front(&Coreduction::lifted, coreduction);
    return result;
}

void CellModel::differential(std::size_t degree, const Mask& rows, bool is_coboundary, const OnEntry& on_entry,
                             Context& context) const {
    const std::array<Integer, 2> signs{1, -1};
    Cells::Room room;
    std::vector<Incidence> row;
    Pace pace(context);
    for (std::uint32_t cell = 0; cell < rows.size(); ++cell) {
        if (rows[cell] == 0) continue;
        const Incidences neighbours = cells().neighbours(degree, cell, is_coboundary, room);
        pace.count(neighbours.size());
        row.assign(neighbours.begin(), neighbours.end());
        std::ranges::sort(row, {}, &Incidence::packed);
        for (const Incidence neighbour : row) on_entry(cell, neighbour.cell(), signs[neighbour.is_negative() ? 1 : 0]);
    }
}

Sweep upward_sweep(std::size_t highest, std::size_t top, HomologyDetail detail) {
    const std::size_t last = std::max<std::size_t>(std::min(highest + 1, top), 1);
    return {{0, last}, false, last > highest, detail != HomologyDetail::groups};
}

std::unique_ptr<SpaceModel> model_of(const Space& space, const HomologyQuestion& question, Context& context) {
    if (space.subcomplex && space.subcomplex->index() != space.complex.index())
        throw InputError("the subcomplex must be of the same sort as the complex");
    const auto* subcomplex = space.subcomplex ? &*space.subcomplex : nullptr;
    if (const auto* maps = std::get_if<BoundaryMaps>(&space.complex))
        return model_of(*maps, std::get_if<CellsByDegree>(subcomplex), question, context);
    if (const auto* cubes = std::get_if<CubicalComplex>(&space.complex))
        return model_of(*cubes, std::get_if<CubicalComplex>(subcomplex), question, context);
    return model_of(std::get<SimplicialComplex>(space.complex), std::get_if<SimplicialComplex>(subcomplex), question,
                    context);
}

std::size_t dimension_of(const SimplicialComplex& complex) {
    std::size_t width = 1;
    for (const OrientedSimplex& facet : complex.facets) width = std::max(width, facet.size());
    return width - 1;
}

std::size_t dimension_of(const Space& space) {
    if (const auto* maps = std::get_if<BoundaryMaps>(&space.complex)) return maps->size();
    if (const auto* cubes = std::get_if<CubicalComplex>(&space.complex)) return cubes->shape.size();
    return dimension_of(std::get<SimplicialComplex>(space.complex));
}

HomologyQuestion settled(HomologyQuestion question, std::size_t dimension) {
    require_kind(question.kind);
    Indices& degrees = question.degrees;
    if (degrees.empty()) degrees = index_range(0, dimension + 1);
    std::ranges::sort(degrees);
    degrees.erase(std::unique(degrees.begin(), degrees.end()), degrees.end());
    if (degrees.back() >= INT32_MAX) throw InputError("a degree must be below " + std::to_string(INT32_MAX));
    return question;
}

void require_points(const HomologyKind& kind, bool is_complex_empty, bool is_subcomplex_empty) {
    if (!kind.reduced || (!is_complex_empty && !is_subcomplex_empty)) return;
    throw InputError(std::string("the reduced groups of the empty ") + (is_complex_empty ? "complex" : "subcomplex") +
                     " lie in degree -1");
}

}  // namespace smith::detail
