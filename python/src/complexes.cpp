// Complexes, handed to the table's requests as they are, with the names of their vertices and without padding.
// Vertices are numbers, which _spaces.py names.
#include <nanobind/stl/string_view.h>

#include <algorithm>

#include "base/fmpz.hpp"
#include "binding.hpp"
#include "io/objects/doubts.hpp"
#include "operations/spaces.hpp"

namespace smith::python {
namespace {

template <class Number>
std::vector<Number> numbers_from(nb::handle items) {
    std::vector<Number> numbers;
    for (const nb::handle item : items) numbers.push_back(nb::cast<Number>(item));
    return numbers;
}

template <class Item>
nb::object bytes_of_items(const std::vector<Item>& items) {
    return to_bytes({reinterpret_cast<const char*>(items.data()), std::span(items).size_bytes()});
}

std::vector<SparseMatrix> sparse_copies(const std::vector<const Stored*>& maps, const Options& options) {
    std::vector<SparseMatrix> copies(maps.size());
    for (std::size_t k = 0; k < maps.size(); ++k) copies[k] = detail::sparse_copy(maps[k]->matrix, options);
    return copies;
}

/// A complex or a subcomplex, which may be read without the GIL.
struct GivenComplex {
    /// From None, a Facets, a Cubes, a tuple of boundary maps, or a list of the cells of each degree.
    explicit GivenComplex(nb::handle given) : is_none(given.is_none()) {
        if (is_none || nb::try_cast(given, facets) || nb::try_cast(given, cubes)) return;
        if (nb::isinstance<nb::tuple>(given)) {
            maps = stored_in(nb::cast<nb::tuple>(given));
        } else {
            for (const nb::handle of_degree : given) cells.push_back(numbers_from<std::size_t>(of_degree));
        }
    }

    void describe(detail::Archive& archive) const {
        if (facets != nullptr) archive(facets->facets);
        if (cubes != nullptr) archive(cubes->shape, cubes->is_filled);
        if (!cells.empty()) archive(cells);
        describe_stored(archive, maps);
    }

    bool is_none;
    const SimplicialComplex* facets = nullptr;
    const CubicalComplex* cubes = nullptr;
    std::vector<const Stored*> maps;
    CellsByDegree cells;
};

Space space_of(const GivenComplex& complex, const GivenComplex& part, const Options& options) {
    Space space{sparse_copies(complex.maps, options)};
    if (complex.facets != nullptr) space.complex = *complex.facets;
    if (complex.cubes != nullptr) space.complex = *complex.cubes;
    if (!part.is_none) space.subcomplex = part.cells;
    if (part.facets != nullptr) space.subcomplex = *part.facets;
    if (part.cubes != nullptr) space.subcomplex = *part.cubes;
    return space;
}

/// A list of cells crosses as the bytes of its 32-bit numbers, since there may be millions.
nb::object part_in_python(detail::Reply::Part& part) {
    if (const auto* x = std::get_if<Integer>(&part.value)) return to_python(*x);
    if (const auto* holds = std::get_if<bool>(&part.value)) return nb::bool_(*holds);
    if (const auto* items = std::get_if<std::vector<Integer>>(&part.value)) return to_python(*items);
    if (const auto* text = std::get_if<std::string>(&part.value)) return nb::cast(*text);
    AnyMatrix a = std::get<AnyMatrix>(std::move(part.value));
    if (part.name.find("cells") == std::string::npos) return nb::cast(Stored{std::move(a)});
    const auto entries = std::get<Matrix>(a).entries();
    std::vector<std::uint32_t> numbers(entries.size());
    std::ranges::transform(entries, numbers.begin(), [](const Integer& x) { return *detail::raw(x); });
    return bytes_of_items(numbers);
}

/// `complexes` has the source, its subcomplex, the target and its subcomplex. `map` has vertices or matrices.
nb::dict compute_on_spaces(std::string_view request, const nb::tuple& complexes, const nb::tuple& map,
                           const nb::tuple& matrices, const nb::tuple& modulus, const nb::dict& keywords) {
    std::vector<GivenComplex> given;
    for (const nb::handle complex : complexes) given.emplace_back(complex);
    const bool is_simplicial = given.at(0).facets != nullptr;
    const auto images = is_simplicial ? numbers_from<std::uint32_t>(map) : std::vector<std::uint32_t>();
    const auto chain_map = is_simplicial ? std::vector<const Stored*>() : stored_in(map);
    const std::vector<MatrixView> inputs = views_of(stored_in(matrices));
    const Ring ring = ring_from(modulus);
    const auto work = [&](const Options& options) {
        detail::GivenSpaces spaces{space_of(given.at(0), given.at(1), options)};
        if (!given.at(2).is_none) spaces.target = space_of(given.at(2), given.at(3), options);
        spaces.map = is_simplicial ? SpaceMap(images) : sparse_copies(chain_map, options);
        detail::Request words(request, inputs, options, ring);
        return detail::reply_for_spaces(request.substr(0, request.find(' ')), words, spaces);
    };
    detail::Reply reply = Call(keywords).run(work, [&](detail::Archive& archive) {
        given[0].describe(archive);
        given[1].describe(archive);
    });
    nb::dict parts;
    for (detail::Reply::Part& part : reply.parts) parts[part.name.c_str()] = part_in_python(part);
    return parts;
}

}  // namespace

void define_complexes(nb::module_& m) {
    nb::class_<SimplicialComplex>(m, "Facets").def("tolist", [](const SimplicialComplex& complex) {
        return converted(complex.facets,
                         [](const OrientedSimplex& facet) { return converted(facet, std::identity()); });
    });
    m.def("from_facets", [](const nb::list& facets, const nb::list& names) {
        SimplicialComplex complex;
        for (const nb::handle facet : facets) complex.facets.push_back(numbers_from<std::uint32_t>(facet));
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
    const nb::class_<CubicalComplex> cubes_type(m, "Cubes");
    m.def("from_cubes", [](const nb::tuple& shape, const nb::bytes& places) {
        return CubicalComplex{numbers_from<std::size_t>(shape), {places.c_str(), places.c_str() + places.size()}};
    });
    m.def("read_cubes", [](const nb::tuple& file, const nb::dict& keywords) {
        Source source(file);
        const CubicalComplex cubes = Call(keywords).without_checkpoint().run([&](const Options& options) {
            return source.is_path() ? read_cubes(source.path(), source.reading(), options)
                                    : parse_cubes(source.bytes(), source.reading(), options);
        });
        return nb::make_tuple(converted(cubes.shape, std::identity()), bytes_of_items(cubes.is_filled), source.notes());
    });
    m.def("compute_on_spaces", compute_on_spaces);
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
