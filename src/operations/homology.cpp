// The requests on complexes.
#include <algorithm>
#include <array>

#include "operations/request.hpp"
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

std::vector<SparseMatrix> maps_between(const Request& request, std::size_t begin, std::size_t end) {
    std::vector<SparseMatrix> maps;
    for (std::size_t k = begin; k < end; ++k) maps.push_back(sparse_copy(request.input(k), request.options()));
    return maps;
}

HomologyKind kind_in(const Request& request) {
    return {request.has("cohomology"), request.has("reduced"), request.ring().modulus()};
}

/// `faces` has no cells for a complex that was given by its boundary maps.
void add_bases(Reply& result, std::vector<HomologyBasis> bases, const SimplicialFaces& faces,
               const std::string& prefix = "") {
    if (!faces.cells.empty()) bases.resize(faces.cells.size());  // points alone have a D1, but no H1
    std::vector<AbelianGroup> groups(bases.size());
    for (std::size_t k = 0; k < bases.size(); ++k) {
        groups[k] = std::move(bases[k].group);
        result.matrix(prefix + "cycles" + std::to_string(k), std::move(bases[k].cycles));
        if (faces.cells.empty()) continue;
        const std::vector<std::uint32_t>& cells = faces.cells[k];
        result.matrix(prefix + "cells" + std::to_string(k),
                      Matrix(cells.size() / (k + 1), k + 1, {cells.begin(), cells.end()}));
    }
    result.groups(std::move(groups), "degrees", prefix);
}

std::vector<std::string> fingerprints(std::span<const HomologyBasis> bases) {
    std::vector<std::string> all;
    for (const HomologyBasis& basis : bases) all.push_back(basis.fingerprint());
    return all;
}

void run_homology(Request& request, Reply& result) {
    const Options& options = request.options();
    const HomologyKind kind = kind_in(request);
    const bool has_chains = request.has("classes");
    const Integer degree = has_chains ? request.take_last_number("the degree") : Integer();
    const SparseMatrix chains = has_chains ? sparse_copy(request.take_last("the chains"), options) : SparseMatrix();
    const bool wants_bases = has_chains || request.has("cycles");
    SimplicialFaces faces;
    if (request.has("facets")) {
        request.expect_inputs(1);
        const SimplicialComplex complex = complex_in(request.dense(0));
        if (!wants_bases) return result.groups(simplicial_homology(complex, kind, options), "degrees");
        faces = simplicial_faces(complex, options);
    } else {
        faces.boundaries = maps_between(request, 0, request.input_count());
        if (!wants_bases) return result.groups(homology_groups(faces.boundaries, kind, options), "degrees");
    }
    std::vector<HomologyBasis> bases = homology_bases(faces.boundaries, kind, options);
    if (has_chains)
        result.matrix("classes", bases[number_below(bases.size(), degree, "the degree")].coordinates(chains));
    const std::string names = on_lines(fingerprints(bases));
    add_bases(result, std::move(bases), faces);
    result.text("bases", names);
}

void run_induced_maps(Request& request, Reply& result) {
    const Options& options = request.options();
    SimplicialFaces source, target;
    std::vector<SparseMatrix> chain_map;
    if (request.has("facets")) {
        request.expect_inputs(3);
        source = simplicial_faces(complex_in(request.dense(0)), options);
        target = simplicial_faces(complex_in(request.dense(1)), options);
        std::vector<std::uint32_t> images;
        for (const Integer& image : request.list(2)) images.push_back(vertex_number(image));
        chain_map = simplicial_chain_map(source, target, images, options);
    } else {
        const std::size_t count = request.input_count();
        if (count % 3 != 1) throw InputError("induced_maps takes n boundary maps of each complex, and then F0 to Fn");
        source.boundaries = maps_between(request, 0, count / 3);
        target.boundaries = maps_between(request, count / 3, count / 3 * 2);
        chain_map = maps_between(request, count / 3 * 2, count);
    }
    InducedMaps induced = induced_maps(source.boundaries, target.boundaries, chain_map, kind_in(request), options);
    if (request.has("facets")) induced.matrices.resize(std::min(source.cells.size(), target.cells.size()));
    const std::string names = on_lines(fingerprints(induced.source));
    const std::string target_names = on_lines(fingerprints(induced.target));
    add_bases(result, std::move(induced.source), source);
    add_bases(result, std::move(induced.target), target, "target_");
    for (std::size_t k = 0; k < induced.matrices.size(); ++k)
        result.matrix("map" + std::to_string(k), std::move(induced.matrices[k]));
    result.text("bases", names);
    result.text("target_bases", target_names);
}

constexpr std::array on_complexes{
    Operation{"homology", "facets cohomology reduced cycles classes modulus", run_homology},
    Operation{"induced_maps", "facets cohomology reduced modulus", run_induced_maps},
};

}  // namespace

std::span<const Operation> operations_on_complexes() { return on_complexes; }

}  // namespace smith::detail
