#include "fuzz/objects.hpp"

#include <algorithm>
#include <set>

#include "io/objects/complexes/complexes.hpp"
#include "io/objects/document.hpp"
#include "io/source/text.hpp"
#include "objects/samples/complexes.hpp"
#include "objects/samples/graphs.hpp"
#include "objects/samples/presentations.hpp"
#include "smith/graph.hpp"
#include "smith/presentation.hpp"

namespace smith::testing {
namespace {

bool is_sound(const SimplicialComplex& complex) {
    const std::set<std::string> names(complex.names.begin(), complex.names.end());
    return names.size() == complex.names.size() && !names.contains("") &&
           std::all_of(complex.facets.begin(), complex.facets.end(), [&](const OrientedSimplex& facet) {
               const std::set<std::uint32_t> vertices(facet.begin(), facet.end());
               return !facet.empty() && vertices.size() == facet.size() && *vertices.rbegin() < names.size();
           });
}

bool is_sound(const SandpileGraph& graph) {
    return (!graph.sink || *graph.sink < graph.vertices) &&
           std::all_of(graph.edges.begin(), graph.edges.end(), [&](const SandpileGraph::Edge& edge) {
               return std::max(edge.from, edge.to) < graph.vertices && edge.multiplicity >= 0;
           });
}

bool is_sound(const GroupPresentation& presentation) {
    return presentation.relations.cols() == presentation.generators.size();
}

bool is_sound(const SimplicialChain& chain) {
    return !chain.empty() && std::none_of(chain.begin(), chain.end(), [](auto& term) { return term.simplex.empty(); });
}

template <class Object>
bool are_sound(const std::vector<Object>& objects) {
    return std::all_of(objects.begin(), objects.end(), [](const Object& object) { return is_sound(object); });
}

}  // namespace

bool is_object_target(std::string_view target) {
    return detail::is_one_of(target, {"facets", "graphs", "presentations", "chains", "maps"});
}

void write_object_seeds(std::string_view target, const std::function<void(std::string_view)>& write) {
    const auto write_samples = [&](const std::vector<ObjectSample>& samples) {
        for (const ObjectSample& sample : samples) write(sample.text);
    };
    if (target == "facets") {
        for (const char* text : facet_spellings) write(text);
        write_samples(mesh_files);
        write_samples(facet_refusals);
    } else if (target == "graphs" || target == "presentations") {
        write_samples(target == "graphs" ? graph_files : presentation_files);
        write_samples(target == "graphs" ? graph_refusals : presentation_refusals);
    } else {
        for (const char* text : chain_and_map_files) write(text);
    }
}

bool reads_sound_object(std::string_view target, std::string_view bytes, const ReadOptions& reading,
                        const Options& options) {
    if (target == "facets") return is_sound(parse_facets(bytes, reading, options));
    if (target == "presentations") return are_sound(parse_presentations(bytes, reading, options));
    if (target == "graphs") {
        GraphReading graphs{.directed = bytes.size() % 2 == 0, .file = reading};
        if (bytes.size() % 5 == 0) graphs.sink = "1";
        return are_sound(parse_graphs(bytes, graphs, options));
    }
    const std::vector<std::string> names{"a", "b", "c"};
    detail::Document document("", detail::Subject::complex, reading, options);
    document.open(bytes);
    if (target == "chains") return are_sound(detail::read_chain_lines(document.source, names));
    const std::vector<std::uint32_t> images = detail::read_vertex_pairs(document.source, names, names);
    return *std::max_element(images.begin(), images.end()) < names.size();
}

}  // namespace smith::testing
