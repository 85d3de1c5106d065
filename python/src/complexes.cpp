// Homology. A complex is a Facets, or a tuple of boundary maps. Vertices are numbers, which _complexes.py names.
#include <algorithm>

#include "binding.hpp"
#include "io/objects/doubts.hpp"

namespace smith::python {
namespace {

/// From (cohomology, reduced, modulus).
HomologyKind kind_from(const nb::tuple& kind) {
    return {nb::cast<bool>(kind[0]), nb::cast<bool>(kind[1]), ring_from(nb::cast<nb::tuple>(kind[2])).modulus()};
}

std::vector<std::uint32_t> vertices_from(nb::handle numbers) {
    std::vector<std::uint32_t> vertices;
    for (const nb::handle number : numbers) vertices.push_back(nb::cast<std::uint32_t>(number));
    return vertices;
}

std::vector<SparseMatrix> sparse_copies(const std::vector<const Stored*>& maps, const Options& options) {
    std::vector<SparseMatrix> copies(maps.size());
    for (std::size_t k = 0; k < maps.size(); ++k) copies[k] = detail::sparse_copy(maps[k]->matrix, options);
    return copies;
}

/// A complex in either form, which may be read without the GIL.
struct GivenComplex {
    explicit GivenComplex(nb::handle given) {
        if (!nb::try_cast(given, facets)) maps = stored_in(nb::cast<nb::tuple>(given));
    }

    /// Boundary maps have no cells.
    [[nodiscard]] SimplicialFaces faces(const Options& options) const {
        if (facets != nullptr) return simplicial_faces(*facets, options);
        return {{}, sparse_copies(maps, options), {}};
    }

    [[nodiscard]] Call::Input as_input() const {
        return [this](detail::Archive& archive) {
            if (facets != nullptr) archive(facets->facets);
            describe_stored(archive, maps);
        };
    }

    const SimplicialComplex* facets = nullptr;
    std::vector<const Stored*> maps;
};

/// For each degree: the group, its cycles, the coordinate map, the differential, the cells or None, and
/// (fingerprint, is_shaped_by_memory).
nb::list fields_of_bases(std::vector<HomologyBasis> bases, const SimplicialFaces& faces) {
    if (!faces.cells.empty()) bases.resize(faces.cells.size());  // points alone have a D1, but no H1
    nb::list all;
    for (std::size_t k = 0; k < bases.size(); ++k) {
        nb::object cells = nb::none();
        if (!faces.cells.empty()) {
            const std::vector<std::uint32_t>& vertices = faces.cells[k];
            cells = to_bytes({reinterpret_cast<const char*>(vertices.data()), std::span(vertices).size_bytes()});
        }
        const nb::tuple identity = nb::make_tuple(bases[k].fingerprint(), bases[k].is_shaped_by_memory);
        all.append(nb::make_tuple(fields_of(bases[k].group), Stored{std::move(bases[k].cycles)},
                                  Stored{std::move(bases[k].coordinate_map)}, Stored{std::move(bases[k].differential)},
                                  cells, identity));
    }
    return all;
}

nb::object induced(nb::handle from, nb::handle to, const nb::tuple& map, const nb::tuple& choices,
                   const nb::dict& keywords) {
    const GivenComplex given_source(from), given_target(to);
    const HomologyKind kind = kind_from(choices);
    const bool is_simplicial = given_source.facets != nullptr;
    const auto images = is_simplicial ? vertices_from(map) : std::vector<std::uint32_t>();
    const auto maps = is_simplicial ? std::vector<const Stored*>() : stored_in(map);
    const bool is_self_map = from.is(to);
    SimplicialFaces source, other;
    const SimplicialFaces& target = is_self_map ? source : other;
    const auto work = [&](const Options& options) {
        source = given_source.faces(options);
        if (!is_self_map) other = given_target.faces(options);
        const auto chain_map =
            is_simplicial ? simplicial_chain_map(source, target, images, options) : sparse_copies(maps, options);
        return induced_maps(source.boundaries, target.boundaries, chain_map, kind, options);
    };
    InducedMaps result = Call(keywords).run(work, given_source.as_input());
    if (is_simplicial) result.matrices.resize(std::min(source.cells.size(), target.cells.size()));
    return nb::make_tuple(fields_of_bases(std::move(result.source), source),
                          fields_of_bases(std::move(result.target), target),
                          converted(result.matrices, [](SparseMatrix& a) { return Stored{std::move(a)}; }));
}

}  // namespace

void define_complexes(nb::module_& m) {
    const nb::class_<SimplicialComplex> facets_type(m, "Facets");
    m.def("from_facets", [](const nb::list& facets, const nb::list& names) {
        SimplicialComplex complex;
        for (const nb::handle facet : facets) complex.facets.push_back(vertices_from(facet));
        for (const nb::handle name : names) complex.names.push_back(nb::cast<std::string>(name));
        return complex;
    });
    m.def("doubts_about_facets", [](const SimplicialComplex& complex) {
        const auto review = [&](const Options& options) { return detail::doubts_about_facets(complex, options); };
        return converted(Call(nb::dict()).run(review), printable);
    });
    m.def("read_facets", [](const nb::tuple& file, const nb::dict& keywords) {
        Source source(file);
        SimplicialComplex complex = Call(keywords).without_checkpoint().run([&](const Options& options) {
            return source.is_path() ? read_facets(source.path(), source.reading(), options)
                                    : parse_facets(source.bytes(), source.reading(), options);
        });
        const nb::list names = converted(complex.names, to_bytes);
        return nb::make_tuple(std::move(complex), names, source.notes());
    });
    m.def("homology", [](nb::handle complex, const nb::tuple& choices, const nb::dict& keywords) {
        const GivenComplex given(complex);
        const HomologyKind kind = kind_from(choices);
        const auto work = [&](const Options& options) {
            if (given.facets != nullptr) return simplicial_homology(*given.facets, kind, options);
            return homology_groups(sparse_copies(given.maps, options), kind, options);
        };
        return fields_of(Call(keywords).run(work, given.as_input()));
    });
    m.def("homology_bases", [](nb::handle complex, const nb::tuple& choices, const nb::dict& keywords) {
        const GivenComplex given(complex);
        const HomologyKind kind = kind_from(choices);
        SimplicialFaces faces;
        const auto work = [&](const Options& options) {
            faces = given.faces(options);
            return homology_bases(faces.boundaries, kind, options);
        };
        std::vector<HomologyBasis> bases = Call(keywords).run(work, given.as_input());
        return fields_of_bases(std::move(bases), faces);
    });
    m.def("induced_maps", induced);
    m.def("homology_class", [](nb::handle torsion, const nb::tuple& modulus, const nb::tuple& matrices) {
        const std::vector<const Stored*> inputs = stored_in(matrices);
        HomologyBasis basis;
        basis.group.torsion = integers_from(torsion);
        basis.modulus = ring_from(modulus).modulus();
        return to_python(on_stored(inputs, nb::dict(), [&](const Options& options) {
            std::vector<SparseMatrix> copies = sparse_copies(inputs, options);
            basis.coordinate_map = std::move(copies.at(0));
            basis.differential = std::move(copies.at(1));
            basis.group.free_rank = basis.coordinate_map.rows() - basis.group.torsion.size();
            return basis.coordinates(copies.at(2)).dense();
        }));
    });
}

}  // namespace smith::python
