// Graphs and presentations. The groups of those that the releases took are found here and not by a request: the
// checkpoints of such calls go by the edges or the text, and a file of graph6 is answered as it is read.
#include "binding.hpp"
#include "io/objects/doubts.hpp"

namespace smith::python {
namespace {

/// From (vertices, edges as (from, to, multiplicity), directed, sink or None).
SandpileGraph graph_from(nb::handle fields) {
    SandpileGraph graph{.vertices = nb::cast<std::size_t>(fields[0]), .directed = nb::cast<bool>(fields[2])};
    if (const nb::object sink = fields[3]; !sink.is_none()) graph.sink = nb::cast<std::size_t>(sink);
    const nb::object edges = fields[1];
    for (const nb::handle edge : edges) {
        const nb::object multiplicity = edge[2];
        graph.edges.push_back({nb::cast<std::size_t>(edge[0]), nb::cast<std::size_t>(edge[1]),
                               named_integer_from(multiplicity, "the multiplicity of an edge")});
    }
    return graph;
}

/// Those fields, then the names, and the first number if there are none.
nb::object fields_of_graph(const LabelledGraph& labelled) {
    const SandpileGraph& graph = labelled.graph;
    const auto fields = [](const SandpileGraph::Edge& edge) {
        check_signals();
        return nb::make_tuple(edge.from, edge.to, to_python(edge.multiplicity));
    };
    const nb::object sink = graph.sink ? nb::cast(*graph.sink) : nb::none();
    return nb::make_tuple(nb::make_tuple(graph.vertices, converted(graph.edges, fields), graph.directed, sink),
                          converted(labelled.names, to_bytes), labelled.first);
}

GraphReading reading_of(Source& source, bool is_directed, const nb::tuple& sink) {
    GraphReading reading{.directed = is_directed, .file = source.reading()};
    if (nb::len(sink) != 0) reading.sink = nb::cast<std::string>(sink[0]);
    return reading;
}

nb::object labelled_graphs(const nb::tuple& file, bool is_directed, const nb::tuple& sink, const nb::dict& keywords) {
    Source source(file);
    const GraphReading reading = reading_of(source, is_directed, sink);
    const std::vector<LabelledGraph> graphs = Call(keywords).without_checkpoint().run([&](const Options& options) {
        if (!source.is_path()) return parse_labelled_graphs(source.bytes(), reading, options);
        std::vector<LabelledGraph> all;
        const auto keep = [&](std::span<LabelledGraph> batch) { std::ranges::move(batch, std::back_inserter(all)); };
        read_labelled_graphs(source.path(), keep, reading, options);
        return all;
    });
    return nb::make_tuple(converted(graphs, fields_of_graph), source.notes());
}

nb::list spelled_words(const nb::list& names, const Stored& elements) {
    GroupPresentation presentation;
    for (const nb::handle name : names) presentation.generators.push_back(nb::cast<std::string>(name));
    return converted(presentation.spell(detail::sparse_copy(elements.matrix, Options())), to_bytes);
}

struct NamedBasis {
    SparseBasis basis;
    std::vector<std::string> names, words;
};

}  // namespace

void define_groups(nb::module_& m) {
    m.def("read_graphs", labelled_graphs);
    m.def("spell", spelled_words);
    m.def("sandpile", [](const nb::list& all, const nb::tuple& modulus, const nb::dict& keywords) {
        const Ring ring = ring_from(modulus);
        std::vector<SandpileGraph> graphs;
        for (const nb::handle fields : all) graphs.push_back(graph_from(fields));
        const auto input = [&](detail::Archive& archive) {
            for (const SandpileGraph& graph : graphs) {
                archive(graph.vertices, graph.directed, graph.sink, graph.edges.size());
                for (const auto& edge : graph.edges) archive(edge.from, edge.to, edge.multiplicity);
            }
        };
        const auto work = [&](const Options& options) { return sandpile_groups(graphs, ring, options); };
        return fields_of(Call(keywords).run(work, input));
    });
    m.def("doubts_about_edges", [](nb::handle fields, const nb::list& vertices, const nb::bytes& widths) {
        std::vector<std::string> names;
        for (const nb::handle name : vertices) names.push_back(nb::cast<std::string>(name));
        const SandpileGraph graph = graph_from(fields);
        const std::vector<std::uint8_t> sizes(widths.c_str(), widths.c_str() + widths.size());
        const auto review = [&](const Options& options) {
            return detail::doubts_about_edges(graph, names, sizes, options);
        };
        return converted(Call(nb::dict()).run(review), printable);
    });
    m.def("sandpile_of_text", [](const nb::tuple& file, bool is_directed, const nb::tuple& sink,
                                 const nb::tuple& modulus, const nb::dict& keywords) {
        Source source(file);
        const GraphReading reading = reading_of(source, is_directed, sink);
        const Ring ring = ring_from(modulus);
        const auto work = [&](const Options& options) {
            if (!source.is_path())
                return sandpile_groups(parse_graphs(source.bytes(), reading, options), ring, options);
            std::vector<AbelianGroup> all;
            const auto answer = [&](std::span<SandpileGraph> batch) {
                if (all.empty()) detail::claim_input(batch, options);
                for (AbelianGroup& group : sandpile_groups(batch, ring, options)) all.push_back(std::move(group));
            };
            read_graphs(source.path(), answer, reading, options);
            return all;
        };
        const std::vector<AbelianGroup> groups = Call(keywords).run(work, source.as_input());
        return nb::make_tuple(fields_of(groups), source.notes());
    });
    m.def("abelianize", [](const nb::tuple& file, bool with_generators, const nb::dict& keywords) {
        Source source(file);
        const auto work = [&](const Options& options) {
            std::vector<NamedBasis> all;
            std::vector<GroupPresentation> presentations =
                source.is_path() ? read_presentations(source.path(), source.reading(), options)
                                 : parse_presentations(source.bytes(), source.reading(), options);
            detail::claim_input(presentations, options);
            for (GroupPresentation& presentation : presentations) {
                NamedBasis& answer = all.emplace_back();
                if (with_generators) {
                    answer.basis = abelianization_basis(presentation, options);
                    answer.words = presentation.spell(answer.basis.generators);
                    answer.names = std::move(presentation.generators);
                } else {
                    answer.basis.group = abelianization(presentation, options);
                }
            }
            return all;
        };
        std::vector<NamedBasis> answers = Call(keywords).run(work, source.as_input());
        const auto fields = [](NamedBasis& answer) {
            return nb::make_tuple(fields_of(answer.basis.group), converted(answer.names, to_bytes),
                                  converted(answer.words, to_bytes), Stored{std::move(answer.basis.generators)},
                                  Stored{std::move(answer.basis.coordinate_map)});
        };
        return nb::make_tuple(converted(answers, fields), source.notes());
    });
}

}  // namespace smith::python
