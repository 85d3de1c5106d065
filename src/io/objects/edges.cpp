// Graphs whose edges are spelled out: lists, DIMACS files and adjacency matrices.
#include <algorithm>
#include <charconv>

#include "io/objects/name_rows.hpp"
#include "io/objects/object_readers.hpp"
#include "io/text.hpp"

namespace smith::detail {
namespace {

Integer read_multiplicity(std::string_view token, const char* at, Source& source) {
    Integer multiplicity = source.integer(token, at);
    if (multiplicity < 0) source.fail(at, "the multiplicity " + excerpt(token) + " is negative");
    if (multiplicity == 0) source.note("zero", at, "a multiplicity of 0 is no edge");
    return multiplicity;
}

/// A number, or the attributes that NetworkX writes.
Integer multiplicity_in(const Field& field, Source& source) {
    std::string_view text = field.name;
    if (text == "{}") return 1;
    if (take_prefix(text, "{") && (!take_prefix(text, "'weight':") || contains(text, ',') || !take_suffix(text, "}"))) {
        source.fail(field.at, "of the attributes " + excerpt(field.name) + " only a weight can be read");
    }
    return read_multiplicity(text, field.at, source);
}

bool is_edge_heading(std::span<const Field> row) {
    if (row.size() < 2 || (row.size() > 2 && !has_letter(row[2].name)) || row.size() > 3) return false;
    return is_one_of(lowercase(row[0].name) + " " + lowercase(row[1].name),
                     {"source target", "from to", "src dst", "tail head", "node1 node2", "vertex1 vertex2"});
}

/// Lists of neighbours, once flattened, have each edge from both its ends.
void note_mirrored_edges(const SandpileGraph& graph, Source& source) {
    if (graph.directed) return;
    std::vector<std::pair<std::size_t, std::size_t>> rising;
    std::vector<std::pair<std::size_t, std::size_t>> falling;
    for (const SandpileGraph::Edge& edge : graph.edges) {
        if (edge.from < edge.to) rising.emplace_back(edge.from, edge.to);
        if (edge.from > edge.to) falling.emplace_back(edge.to, edge.from);
    }
    if (rising.empty() || rising.size() != falling.size()) return;
    std::ranges::sort(rising);
    std::ranges::sort(falling);
    if (rising != falling) return;
    source.note("mirrored", nullptr,
                "every edge is listed both ways, and counts twice; with --directed it counts once");
}

class EdgeListReader {
public:
    EdgeListReader(Source& source, bool is_directed) : source_(source), table_(source), growth_(source) {
        graph_.directed = is_directed;
    }

    void add(std::span<const Field> row) {
        if (first_row_.empty() && !has_heading_ && (has_heading_ = is_edge_heading(row))) {
            return source_.note("heading", row[0].at, "read the first row as a heading");
        }
        if (row.size() == 1) {
            add_vertex(row[0]);
        } else {
            add_edge(row);
        }
        if (!first_row_.empty()) return;
        first_row_.assign(row.begin(), row.end());
        names_in_first_row_ = table_.names().size();
    }

    SandpileGraph finish(const std::optional<std::string>& sink) {
        const std::vector<std::string_view>& names = table_.names();
        if (names.empty()) source_.fail(nullptr, "the list has no edge");
        graph_.vertices = names.size();
        if (sink) graph_.sink = static_cast<std::size_t>(std::ranges::find(names, *sink) - names.begin());
        if (graph_.sink == names.size()) source_.fail(nullptr, "the sink " + excerpt(*sink) + " is not a vertex");
        table_.review(names_in_first_row_);
        note_mirrored_edges(graph_, source_);
        note_other_readings();
        return std::move(graph_);
    }

private:
    void add_vertex(const Field& field) {
        if (field.is_bare && (contains(field.name, '-') || contains(field.name, ':')) && field.name[0] != '-') {
            source_.fail(field.at, excerpt(field.name) + " is alone in its row: part the ends of an edge by a space, " +
                                       "or quote the name of an isolated vertex");
        }
        table_.number(field);
    }

    void add_edge(std::span<const Field> row) {
        const bool has_arrow = row.size() > 2 && row[1].is_bare && is_one_of(row[1].name, {"-", "--", "->"});
        if (has_arrow && graph_.directed != (row[1].name == "->")) {
            source_.fail(row[1].at,
                         excerpt(row[1].name) + (graph_.directed ? " is no arc, but the graph is directed"
                                                                 : " is an arc; --directed takes edges one way"));
        }
        const std::span<const Field> rest = row.subspan(has_arrow ? 2 : 1);
        if (rest.size() > 2) {
            source_.fail(row[0].at, "the row has " + entries_text(row.size()) +
                                        ", but an edge is two vertices and perhaps a multiplicity; "
                                        "--format table reads an adjacency matrix");
        }
        graph_.edges.push_back(
            {table_.number(row[0]), table_.number(rest[0]), rest.size() == 2 ? multiplicity_in(rest[1], source_) : 1});
        growth_.add(3 * sizeof(SandpileGraph::Edge) + stored_bytes(graph_.edges.back().multiplicity));
    }

    void note_other_readings() {
        const std::size_t edges = graph_.edges.size();
        const auto is_number = [&](std::size_t i, std::size_t value) {
            return first_row_[i].name == std::to_string(value);
        };
        if (first_row_.size() == 2 && edges > 1 && is_number(1, edges - 1) &&
            (is_number(0, graph_.vertices) || is_number(0, graph_.vertices - 1) || is_number(0, graph_.vertices - 2))) {
            source_.note("size", first_row_[0].at,
                         "read the first row as an edge; if it counts the vertices and edges, put # before it");
        }
        if (first_row_.size() == edges && edges > 1 && is_number(0, 0) && is_number(1, 1) && graph_.vertices == 2) {
            source_.note("square", nullptr, "read the rows as edges; --format table reads an adjacency matrix");
        }
    }

    Source& source_;
    NameTable table_;
    Growth growth_;
    SandpileGraph graph_;
    bool has_heading_ = false;
    std::vector<Field> first_row_;
    std::size_t names_in_first_row_ = 0;
};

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
    note_mirrored_edges(graph, source);
    if (const std::string cause = place_numbered_sink(graph, 1, reading); !cause.empty()) {
        source.fail(problem.data(), cause);
    }
    return graph;
}

}  // namespace

SandpileGraph read_edge_list(Source& source, const GraphReading& reading) {
    FieldReader fields(source);
    EdgeListReader reader(source, reading.directed);
    read_name_rows(source, fields, Neighbours::names, [&](std::span<const Field> row) { reader.add(row); });
    return reader.finish(reading.sink);
}

bool is_dimacs(std::string_view text) {
    const std::string_view line = take_dimacs_line(text);
    return match_all(line, "p @ # #") && tokens_of(line).size() == 4;
}

std::vector<SandpileGraph> read_dimacs(Source& source, const GraphReading& reading) {
    std::vector<SandpileGraph> graphs;
    Growth growth(source);
    for (std::string_view text = source.text, rest = text; !take_dimacs_line(rest).empty(); rest = text) {
        graphs.push_back(take_dimacs_graph(text, source, growth, reading));
    }
    return graphs;
}

SandpileGraph graph_of_adjacency(const AnyMatrix& adjacency, const Source& source, const GraphReading& reading) {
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
    return graph;
}

std::string place_numbered_sink(SandpileGraph& graph, std::size_t first, const GraphReading& reading) {
    if (!reading.sink) return {};
    const std::string_view name = *reading.sink;
    std::size_t number = 0;
    if (!is_digits(name) || std::from_chars(name.data(), end_of(name), number).ec != std::errc() || number < first ||
        number - first >= graph.vertices) {
        return "the sink " + excerpt(name) + " is not among the " + std::to_string(graph.vertices) +
               " vertices, which count from " + std::to_string(first);
    }
    graph.sink = number - first;
    return {};
}

}  // namespace smith::detail
