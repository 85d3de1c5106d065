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

void run_sandpile(Request& request, Reply& result) {
    const Options& options = request.options();
    std::optional<Integer> sink;
    if (request.has("sink")) sink = request.take_last_number("the sink");
    std::vector<SandpileGraph> graphs;
    if (const auto text = request.text()) {
        request.expect_inputs(0);
        GraphReading reading{.directed = request.has("directed")};
        if (sink) reading.sink = sink->to_string();
        graphs = parse_graphs(*text, reading, options);
    } else if (request.input_count() == 0) {
        throw InputError("sandpile takes adjacency matrices, or graphs as text after a colon");
    }
    for (std::size_t k = 0; k < request.input_count(); ++k) {
        graphs.push_back(graph_of_adjacency(sparse_copy(request.input(k), options), request.has("directed")));
        if (sink) graphs.back().sink = number_below(graphs.back().vertices, *sink, "the sink");
    }
    result.groups(sandpile_groups(graphs, options), "graphs");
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
    Operation{"sandpile", "directed sink", run_sandpile, true},
    Operation{"abelianize", "generators", run_abelianize, true},
};

}  // namespace

std::span<const Operation> operations_on_groups() { return on_groups; }

}  // namespace smith::detail
