#include "operations/space_inputs.hpp"

#include "runtime/storage.hpp"

namespace smith::detail {
namespace {

std::uint32_t vertex_number(const Integer& x) {
    return static_cast<std::uint32_t>(number_below(INT32_MAX, x, "a vertex"));
}

/// A facet in each row, where -1 fills up the shorter ones.
SimplicialComplex complex_in(const Matrix& rows) {
    SimplicialComplex complex;
    for (std::size_t i = 0; rows.cols() != 0 && i < rows.rows(); ++i) {
        OrientedSimplex& facet = complex.facets.emplace_back();
        for (const Integer& x : rows.row(i)) {
            if (x != -1) facet.push_back(vertex_number(x));
        }
    }
    return complex;
}

BoundaryMaps maps_between(const Request& request, std::size_t begin, std::size_t end) {
    BoundaryMaps maps;
    for (std::size_t k = begin; k < end; ++k) maps.push_back(sparse_copy(request.input(k), request.options()));
    return maps;
}

CellsByDegree cells_in(const Matrix& rows, std::size_t top) {
    if (!rows.entries().empty() && rows.cols() != 2)
        throw InputError("each row of a subcomplex is a degree and the index of a cell");
    CellsByDegree cells(top + 1);
    for (std::size_t i = 0; rows.cols() != 0 && i < rows.rows(); ++i) {
        std::vector<std::size_t>& of_degree = cells[number_below(top + 1, rows(i, 0), "the degree of a cell")];
        of_degree.push_back(number_below(PTRDIFF_MAX, rows(i, 1), "the index of a cell"));
    }
    return cells;
}

CubicalComplex cubes_in(const Matrix& entries, const std::vector<Integer>& shape) {
    CubicalComplex cubes;
    for (const Integer& extent : shape) cubes.shape.push_back(number_below(INT32_MAX, extent, "an extent"));
    cubes.is_filled.reserve(entries.entries().size());
    for (const Integer& x : entries.entries()) cubes.is_filled.push_back(x != 0 ? 1 : 0);
    return cubes;
}

GivenSpaces cubical_space_in(Request& request) {
    const bool is_pair = request.has("relative");
    request.expect_inputs(is_pair ? 3 : 2);
    const std::vector<Integer> shape = request.list(1);
    GivenSpaces given{{cubes_in(request.dense(0), shape)}};
    if (is_pair) given.source.subcomplex = cubes_in(request.dense(2), shape);
    return given;
}

GivenSpaces simplicial_spaces_in(Request& request, bool has_map) {
    const std::size_t own = has_map ? 3 : 1;
    const bool is_pair = request.has("relative");
    request.expect_inputs(own + (!is_pair ? 0 : has_map ? 2 : 1));
    const auto space = [&](std::size_t k) {
        Space made{complex_in(request.dense(k))};
        if (is_pair) made.subcomplex = complex_in(request.dense(own + k));
        return made;
    };
    if (!has_map) return {space(0)};
    std::vector<std::uint32_t> images;
    for (const Integer& image : request.list(2)) images.push_back(vertex_number(image));
    return {space(0), space(1), std::move(images)};
}

GivenSpaces chain_spaces_in(Request& request, bool has_map) {
    const std::size_t subcomplexes = !request.has("relative") ? 0 : has_map ? 2 : 1;
    if (request.input_count() < subcomplexes) throw InputError("relative needs an input for each subcomplex");
    const std::size_t own = request.input_count() - subcomplexes;
    if (has_map && own % 3 != 1)
        throw InputError("induced_maps takes n boundary maps of each complex, and then F0 to Fn");
    const std::size_t n = has_map ? own / 3 : own;
    const auto space = [&](std::size_t k) {
        Space made{maps_between(request, k * n, (k + 1) * n)};
        if (subcomplexes != 0) made.subcomplex = cells_in(request.dense(own + k), n);
        return made;
    };
    if (!has_map) return {space(0)};
    return {space(0), space(1), maps_between(request, 2 * n, own)};
}

}  // namespace

GivenSpaces spaces_in(Request& request, bool has_map, bool are_facets) {
    if (are_facets && request.has("cubical")) throw InputError("a complex has either facets or cubes");
    if (request.has("cubical")) return cubical_space_in(request);
    return are_facets ? simplicial_spaces_in(request, has_map) : chain_spaces_in(request, has_map);
}

}  // namespace smith::detail
