// Graphs whose vertices are numbers from 1: DIMACS files and adjacency matrices.
#include "io/objects/graphs/graphs.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

/// The next line that is no comment.
std::string_view take_dimacs_line(std::string_view& text) {
    std::string_view line = take_content_line(text);
    while (line == "c" || line.starts_with("c ") || line.starts_with("c\t")) line = take_content_line(text);
    return line;
}

/// From a problem line up to the next.
SandpileGraph take_dimacs_graph(std::string_view& text, Source& source, Growth& growth, const GraphReading& reading) {
    const std::string_view problem = take_dimacs_line(text);
    const std::optional<Captures> sizes = match_all(problem, "p @ # #");
    if (!sizes) source.fail(problem.data(), excerpt(problem) + " is not 'p edge VERTICES EDGES'");
    SandpileGraph graph{.vertices = source.dimension((*sizes)[1]), .directed = reading.directed};
    growth.add(2 * sizeof(SandpileGraph));
    std::string_view kind;
    for (std::string_view rest = text, line; !(line = take_dimacs_line(rest)).empty() && line[0] != 'p'; text = rest) {
        const char* at = line.data();
        const std::vector<std::string_view> tokens = tokens_of(line);
        if (!is_one_of(tokens[0], {"e", "a"}) || tokens.size() < 3 || tokens.size() > 4) {
            source.fail(at, excerpt(line) + " is neither an edge 'e U V' nor an arc 'a U V'");
        }
        if (!kind.empty() && kind != tokens[0]) source.fail(at, "the graph has both edges and arcs");
        kind = tokens[0];
        const auto vertex = [&](std::size_t i) {
            return source.bounded(source.integer(tokens[i]), 1, graph.vertices, "the vertex", at) - 1;
        };
        graph.edges.push_back(
            {vertex(1), vertex(2), tokens.size() == 4 ? read_multiplicity(tokens[3], at, source) : 1});
        growth.add(3 * sizeof(SandpileGraph::Edge) + stored_bytes(graph.edges.back().multiplicity));
    }
    graph.directed = graph.directed || kind == "a";
    if (const Integer stated = source.integer((*sizes)[2]); stated != graph.edges.size()) {
        const std::string conflict =
            "the graph is said to have " + stated.to_string() + " edges, but has " + std::to_string(graph.edges.size());
        // Some writers count an edge from both its ends.
        if (stated != 2 * graph.edges.size() && 2 * stated != graph.edges.size()) source.fail(problem.data(), conflict);
        source.note("count", problem.data(), conflict);
    }
    note_if_mirrored(graph, source);
    if (const std::string cause = place_numbered_sink(graph, 1, reading); !cause.empty()) {
        source.fail(problem.data(), cause);
    }
    return graph;
}

}  // namespace

bool is_dimacs(std::string_view text) {
    const std::string_view line = take_dimacs_line(text);
    return match_all(line, "p @ # #") && tokens_of(line).size() == 4;
}

NamedGraphs read_dimacs(Source& source, const GraphReading& reading) {
    NamedGraphs graphs;
    Growth growth(source);
    for (std::string_view text = source.text, rest = text; !take_dimacs_line(rest).empty(); rest = text) {
        graphs.push_back({"", {take_dimacs_graph(text, source, growth, reading), {}, 1}});
    }
    return graphs;
}

LabelledGraph graph_of_adjacency(const AnyMatrix& adjacency, const Source& source, const GraphReading& reading) {
    const auto* dense = std::get_if<Matrix>(&adjacency);
    const SparseMatrix converted = dense == nullptr ? SparseMatrix() : SparseMatrix(*dense);
    const SparseMatrix& a = dense == nullptr ? std::get<SparseMatrix>(adjacency) : converted;
    if (a.rows() != a.cols()) {
        source.fail(nullptr, "an adjacency matrix is square, not " + dimensions_text(a.rows(), a.cols()) +
                                 "; a list of edges is read without --format");
    }
    source.require_memory(a.entries().size(), 3 * sizeof(SandpileGraph::Edge));
    SandpileGraph graph{.vertices = a.rows(), .directed = reading.directed};
    const SparseMatrix mirror = reading.directed ? SparseMatrix() : a.transposed();
    for (std::size_t i = 0; i < a.entries().size(); ++i) {
        const SparseMatrix::Entry& entry = a.entries()[i];
        const auto fail = [&](const SparseMatrix::Entry& faulty, const char* cause) {
            source.fail(nullptr, "the entry in row " + std::to_string(faulty.row + 1) + ", column " +
                                     std::to_string(faulty.col + 1) + cause);
        };
        if (entry.value < 0) fail(entry, " is negative, so this is no adjacency matrix; give a Laplacian to cokernel");
        if (!reading.directed && entry != mirror.entries()[i]) {
            const SparseMatrix::Entry& other = mirror.entries()[i];
            fail(std::pair(entry.row, entry.col) < std::pair(other.row, other.col) ? entry : other,
                 " differs from its mirror image; --directed takes edges one way");
        }
        if (reading.directed || entry.row >= entry.col) graph.edges.push_back({entry.row, entry.col, entry.value});
    }
    if (const std::string cause = place_numbered_sink(graph, 1, reading); !cause.empty()) source.fail(nullptr, cause);
    return {std::move(graph), {}, 1};
}

}  // namespace smith::detail
