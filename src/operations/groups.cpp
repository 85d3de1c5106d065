// The requests on graphs and presentations.
#include <array>

#include "operations/request.hpp"
#include "runtime/storage.hpp"

namespace smith::detail {
namespace {

SandpileGraph graph_of_adjacency(const SparseMatrix& a, bool is_directed) {
    if (a.rows() != a.cols()) throw InputError("an adjacency matrix must be square");
    if (!is_directed && a != a.transposed())
        throw InputError("the adjacency matrix is not symmetric; for a directed graph add the option directed");
    SandpileGraph graph{.vertices = a.rows(), .directed = is_directed};
    for (const auto& [from, to, multiplicity] : a.entries()) {
        if (is_directed || from <= to) graph.edges.push_back({from, to, multiplicity});
    }
    return graph;
}

void add_sandpile_basis(const Request& request, Reply& result, const LabelledGraph& graph,
                        const std::optional<SparseMatrix>& chips) {
    SandpileBasis basis = sandpile_basis(graph.graph, request.ring(), request.options());
    if (chips) result.matrix("classes", basis.coordinates(*chips));
    result.groups({std::move(basis.group)}, "graphs");
    result.matrix("generators", std::move(basis.generators));
    result.matrix("coordinate_map", std::move(basis.coordinate_map));
    result.matrix("conserved", std::move(basis.conserved));
    if (!request.text()) return;
    std::vector<std::string> names;
    for (std::size_t v = 0; v < graph.graph.vertices; ++v) names.push_back(printable(graph.name(v)));
    result.text("names", on_lines(names));
}

void run_sandpile(Request& request, Reply& result) {
    const Options& options = request.options();
    std::optional<Integer> sink;
    if (request.has("sink")) sink = request.take_last_number("the sink");
    std::optional<SparseMatrix> chips;
    if (request.has("classes")) chips = sparse_copy(request.take_last("the chips"), options);
    const bool needs_basis = chips || request.has("generators");
    std::vector<LabelledGraph> labelled;
    std::vector<SandpileGraph> graphs;
    if (const auto text = request.text()) {
        request.expect_inputs(0);
        GraphReading reading{.directed = request.has("directed")};
        if (sink) reading.sink = sink->to_string();
        if (needs_basis) {
            labelled = parse_labelled_graphs(*text, reading, options);
        } else {
            graphs = parse_graphs(*text, reading, options);
        }
    } else if (request.input_count() == 0) {
        throw InputError("sandpile takes adjacency matrices, or graphs as text after a colon");
    }
    for (std::size_t k = 0; k < request.input_count(); ++k) {
        SandpileGraph& graph = needs_basis ? labelled.emplace_back().graph : graphs.emplace_back();
        graph = graph_of_adjacency(sparse_copy(request.input(k), options), request.has("directed"));
        if (sink) graph.sink = number_below(graph.vertices, *sink, "the sink");
    }
    if (!needs_basis) return result.groups(sandpile_groups(graphs, request.ring(), options), "graphs");
    if (labelled.size() != 1)
        throw InputError("generators and classes are those of one graph, not of " + std::to_string(labelled.size()));
    add_sandpile_basis(request, result, labelled[0], chips);
}

void run_abelianize(Request& request, Reply& result) {
    request.expect_inputs(0);
    const std::optional<std::string_view> text = request.text();
    if (!text) throw InputError("abelianize takes a presentation after a colon");
    const std::vector<GroupPresentation> all = parse_presentations(*text, {}, request.options());
    if (all.size() != 1) throw InputError("abelianize takes one presentation, not " + std::to_string(all.size()));
    if (!request.has("generators")) return result.group(abelianization(all[0], request.options()));
    SparseBasis basis = abelianization_basis(all[0], request.options());
    result.group(std::move(basis.group));
    result.text("names", on_lines(all[0].generators));
    result.text("words", on_lines(all[0].spell(basis.generators)));
    result.matrix("generators", std::move(basis.generators));
    result.matrix("coordinate_map", std::move(basis.coordinate_map));
}

constexpr std::array on_groups{
    Operation{"sandpile", "directed generators classes sink modulus", run_sandpile, true},
    Operation{"abelianize", "generators", run_abelianize, true},
};

}  // namespace

std::span<const Operation> operations_on_groups() { return on_groups; }

}  // namespace smith::detail
