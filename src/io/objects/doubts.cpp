#include "io/objects/doubts.hpp"

#include "io/objects/complexes/complexes.hpp"
#include "io/objects/graphs/edge_lookalikes.hpp"
#include "smith/error.hpp"

namespace smith::detail {
namespace {

std::vector<std::string> doubts_of(const Options& options, const std::function<void(Source&)>& review) {
    Context context(options);
    Source source("", {}, context);
    try {
        review(source);
    } catch (const InputError& error) {
        source.notes.emplace_back(error.what());
    }
    return std::move(source.notes);
}

}  // namespace

std::vector<std::string> doubts_about_facets(const SimplicialComplex& complex, const Options& options) {
    return doubts_of(options, [&](Source& source) { review_facets(complex, source); });
}

std::vector<std::string> doubts_about_edges(const SandpileGraph& graph, std::span<const std::string> names,
                                            std::vector<std::uint8_t> widths, const Options& options) {
    if (graph.edges.empty()) return {};
    return doubts_of(options, [&](Source& source) {
        const GraphReading reading{.directed = graph.directed};
        GraphBuilder builder(source, reading);
        for (const std::string& name : names) {
            const std::size_t known = builder.names.size();
            if (builder.marked_vertex(name, nullptr) != known)
                source.fail(nullptr, "two vertices are both spelled " + printable(name));
        }
        for (const auto& [from, to, multiplicity] : graph.edges) {
            note_if_zero(multiplicity, nullptr, source);
            builder.add_edge(from, to, multiplicity);
        }
        note_if_mirrored(graph, source);
        builder.names.note_spellings();
        builder.names.review();
        review_edge_rows({std::move(widths)}, builder, source);
    });
}

}  // namespace smith::detail
