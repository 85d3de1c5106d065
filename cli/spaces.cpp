#include "spaces.hpp"

#include <unordered_map>

#include "api/job_input.hpp"
#include "io/objects/complexes/cell_list.hpp"
#include "lookalikes.hpp"
#include "objects.hpp"
#include "smith/error.hpp"

namespace smith::cli {
namespace {

constexpr const char* facets_hint = "if it lists the facets of a simplicial complex, give --facets";

/// The only file of a command line is often a list of facets.
AnyMatrix read_only_map(Session& session, const std::string& path) {
    try {
        AnyMatrix a = session.read(path);
        if (looks_like_facets(a)) session.note(std::string("read the file as the boundary map D1; ") + facets_hint);
        return a;
    } catch (const InputError& error) {
        if (std::string_view(error.what()).find(": line ") == std::string_view::npos) throw;
        throw InputError(error.what() + std::string("; ") + facets_hint);
    }
}

BoundaryMaps read_maps(Session& session, const std::string& key) {
    BoundaryMaps maps;
    for (const std::string& path : session.values(key)) {
        const bool is_only = key == "FILE" && session.values(key).size() == 1;
        maps.push_back(to_sparse(is_only ? read_only_map(session, path) : session.read(path)));
        if (session.has("--rows")) maps.back() = maps.back().transposed();
    }
    return maps;
}

/// In the numbering of the complex.
SimplicialComplex renumbered(SimplicialComplex part, const SimplicialComplex& complex, const std::string& path) {
    std::unordered_map<std::string_view, std::uint32_t> numbers;
    for (std::uint32_t v = 0; v < complex.names.size(); ++v) numbers.emplace(complex.names[v], v);
    std::vector<std::uint32_t> images;
    for (const std::string& name : part.names) {
        const auto found = numbers.find(name);
        if (found == numbers.end())
            throw InputError(file_name(path) + ": '" + printable(name) + "' is not a vertex of the complex");
        images.push_back(found->second);
    }
    for (OrientedSimplex& facet : part.facets) {
        for (std::uint32_t& vertex : facet) vertex = images[vertex];
    }
    return {std::move(part.facets)};
}

CubicalComplex read_array(const Session& session, const std::string& path, std::size_t place, const char* part) {
    ReadOptions reading = object_reading(session, place);
    if (session.has("--format") && session.value("--format") != "auto")
        reading.format = format_from_name(session.value("--format"));
    CubicalComplex cubes = read_cubes(path, reading, session.options());
    detail::claim_input(part, cubes, session.options());
    return cubes;
}

}  // namespace

Space read_space(Session& session, bool is_target) {
    const Options& options = session.options();
    const char* key = is_target ? "--target" : "FILE";
    const std::size_t index = is_target ? 1 : 0;
    const std::string* relative = session.has("--relative") ? &session.values("--relative")[index] : nullptr;
    // --pick takes the complexes, and then their subcomplexes.
    const std::size_t place = index + (session.has("--target") ? 2 : 1);
    const char* part = is_target ? "within" : "relative";
    Space space;
    if (session.has("--cubical")) {
        space.complex = read_array(session, session.value(key), index, "cubes");
        if (relative != nullptr) space.subcomplex = read_array(session, *relative, place, part);
    } else if (session.has("--facets")) {
        const auto& complex = space.complex.emplace<SimplicialComplex>(
            read_facets(session.value(key), object_reading(session, index), options));
        detail::claim_input(is_target ? "target" : "facets", complex, options);
        if (relative == nullptr) return space;
        SimplicialComplex faces =
            renumbered(read_facets(*relative, object_reading(session, place), options), complex, *relative);
        detail::claim_input(part, faces, options);
        space.subcomplex = std::move(faces);
    } else {
        const auto& maps = space.complex.emplace<BoundaryMaps>(read_maps(session, key));
        if (relative == nullptr) return space;
        CellsByDegree cells = detail::read_cell_list(*relative, maps.size(), object_reading(session), options);
        detail::claim_input(part, maps, cells, options);
        space.subcomplex = std::move(cells);
    }
    return space;
}

SpaceMap read_space_map(Session& session, const Space& source, const Space& target) {
    if (!session.has("--facets")) return read_maps(session, "--map");
    return read_vertex_map(session.value("--map"), names_in(source), names_in(target), object_reading(session),
                           session.options());
}

std::span<const std::string> names_in(const Space& space) {
    const auto* complex = std::get_if<SimplicialComplex>(&space.complex);
    return complex != nullptr ? complex->names : std::span<const std::string>();
}

}  // namespace smith::cli
