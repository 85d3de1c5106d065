// nauty's formats, with a graph on each line. A character less 63 holds six bits: first the number of vertices, then
// the upper triangle by columns (graph6), all the rows (digraph6, after &), or steps along the edges (sparse6, after
// :).
#include <algorithm>
#include <atomic>
#include <bit>

#include "backend/parallel.hpp"
#include "io/objects/graphs/graphs.hpp"
#include "io/source/limits.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

bool is_sixbit(char c) { return c >= '?' && c <= '~'; }
unsigned sixbit_value(char c) { return static_cast<unsigned>(c - '?'); }

std::string_view without_graph6_header(std::string_view line) {
    if (!line.starts_with('>')) return line;
    for (const std::string_view header : {">>graph6<<", ">>sparse6<<", ">>digraph6<<"}) take_prefix(line, header);
    return line;
}

/// One line, checked but for the edges of sparse6.
struct Graph6Line {
    char kind = 'g';
    std::size_t vertices = 0;
    std::string_view bits;
    /// Empty if the line is well formed.
    std::string fault;
};

Graph6Line split_graph6(std::string_view text) {
    Graph6Line line;
    const auto faulty = [&](std::string cause) { return Graph6Line{'g', 0, {}, std::move(cause)}; };
    if (text.starts_with(';')) return faulty("incremental sparse6 is not read; convert it with nauty's copyg -s");
    if (take_prefix(text, ":") || take_prefix(text, "&")) line.kind = *(text.data() - 1);
    if (const auto bad = std::ranges::find_if_not(text, is_sixbit); bad != text.end()) {
        return faulty(excerpt({&*bad, 1}) + " is not a character of graph6");
    }
    const std::size_t digits = take_prefix(text, "~~") ? 6 : take_prefix(text, "~") ? 3 : 1;
    if (text.size() < digits) return faulty("the number of vertices is cut off");
    for (const char c : text.substr(0, digits)) line.vertices = line.vertices << 6 | sixbit_value(c);
    line.bits = text.substr(digits);
    const std::size_t n = line.vertices;
    if (n > limits::dimension) return faulty("a graph may have " + std::to_string(limits::dimension) + " vertices");
    if (line.kind == ':') return line;
    const std::size_t bits = line.kind == '&' ? n * n : (n * n - n) / 2;
    if (const std::size_t wanted = (bits + 5) / 6; line.bits.size() != wanted) {
        return faulty("as graph6 the line has " + std::to_string(n) + " vertices, whose edges take " +
                      std::to_string(wanted) + " characters and not " + std::to_string(line.bits.size()) +
                      (line.bits.size() == (n * n + 5) / 6 ? "; if it is digraph6, put & before it" : ""));
    }
    const bool has_stray_bits = bits % 6 != 0 && (sixbit_value(text.back()) & (63U >> (bits % 6))) != 0;
    return has_stray_bits ? faulty("as graph6 the line has bits past its last edge") : line;
}

std::size_t most_edges(const Graph6Line& line) {
    if (line.kind == ':') return 6 * line.bits.size() / (std::bit_width(line.vertices / 2) + 1);
    std::size_t count = 0;
    for (const char c : line.bits) count += static_cast<std::size_t>(std::popcount(sixbit_value(c)));
    return count;
}

void add_matrix_edges(const Graph6Line& line, SandpileGraph& graph) {
    std::size_t row = line.kind == '&' ? 0 : 1;
    std::size_t row_start = 0;
    const auto row_length = [&] { return line.kind == '&' ? line.vertices : row; };
    for (std::size_t i = 0; i < line.bits.size(); ++i) {
        for (unsigned bits = sixbit_value(line.bits[i]); bits != 0; bits ^= std::bit_floor(bits)) {
            const std::size_t place = 6 * i + 6 - std::bit_width(bits);
            for (; place >= row_start + row_length(); ++row) row_start += row_length();
            graph.edges.push_back({row, place - row_start});
        }
    }
}

/// Each step is a bit that advances the current vertex, and a vertex: a later one to jump to, or else a neighbour.
void add_sparse6_edges(const Graph6Line& line, SandpileGraph& graph) {
    if (line.vertices == 0) return;
    const std::size_t width = std::bit_width(line.vertices - 1);
    std::uint64_t pending = 0;
    std::size_t pending_bits = 0;
    std::size_t current = 0;
    for (const char c : line.bits) {
        pending = pending << 6 | sixbit_value(c);
        for (pending_bits += 6; pending_bits > width;) {
            pending_bits -= width + 1;
            const std::size_t vertex = pending >> pending_bits & ((std::uint64_t{1} << width) - 1);
            current += pending >> (pending_bits + width) & 1;
            if (vertex > current) {
                current = vertex;
            } else if (current < line.vertices) {
                graph.edges.push_back({vertex, current});
            }
        }
    }
}

/// Returns the cause if the line is faulty.
std::string decode_graph6(std::string_view text, SandpileGraph& graph, const Source& source,
                          const GraphReading& reading) {
    Graph6Line line = split_graph6(text);
    if (!line.fault.empty()) return std::move(line.fault);
    graph.vertices = line.vertices;
    graph.directed = line.kind == '&';
    const std::size_t edges = most_edges(line);
    source.require_memory(edges, sizeof(SandpileGraph::Edge));
    graph.edges.reserve(edges);
    (line.kind == ':' ? add_sparse6_edges : add_matrix_edges)(line, graph);
    return place_numbered_sink(graph, 0, reading);
}

}  // namespace

bool is_graph6_line(std::string_view line) { return split_graph6(without_graph6_header(trimmed(line))).fault.empty(); }

SandpileGraph graph_of_graph6(const Field& string, bool is_directed, const Source& source,
                              const GraphReading& reading) {
    const std::string_view line = without_graph6_header(trimmed(string.name));
    SandpileGraph graph;
    // Sage leaves out the mark of digraph6.
    const std::string marked = (is_directed && !line.starts_with('&') ? "&" : "") + std::string(line);
    if (const std::string cause = decode_graph6(marked, graph, source, reading); !cause.empty())
        source.fail(string.at, cause);
    return graph;
}

bool is_graph6(std::string_view text) {
    std::string_view rest = text;
    const std::string_view first = take_content_line(rest);
    if (first.empty() || is_dot(text)) return false;
    if (without_graph6_header(first).size() < first.size() || split_graph6(first).fault.empty()) return true;
    // A list of edges has a separator somewhere, so a text with none is damaged graph6, or a line longer than this
    // text.
    const bool has_mark = contains(":&;", first.front());
    return std::ranges::all_of(first.substr(has_mark ? 1 : 0), is_sixbit) && !contains("[{", first.front()) &&
           opening_of(rest).find_first_of(" \t,;") == std::string_view::npos;
}

std::vector<SandpileGraph> read_graph6_lines(std::string_view text, std::size_t& lines_before, const Source& source,
                                             const GraphReading& reading) {
    std::vector<std::string_view> lines;
    for (std::string_view rest = text, line; !(line = take_content_line(rest)).empty();) {
        if (line = without_graph6_header(line); !line.empty()) lines.push_back(line);
    }
    const auto lines_up_to = [&](const char* end) {
        return lines_before + static_cast<std::size_t>(std::count(text.data(), end, '\n'));
    };
    std::vector<SandpileGraph> graphs(lines.size());
    std::atomic<bool> has_fault = false;
    const double nanoseconds = 20 * static_cast<double>(text.size()) / static_cast<double>(lines.size() + 1);
    parallel_for(source.context, lines.size(), nanoseconds, [&](std::size_t i) {
        if (!decode_graph6(lines[i], graphs[i], source, reading).empty()) has_fault = true;
    });
    for (std::size_t i = 0; has_fault; ++i) {
        SandpileGraph again;
        const std::string cause = decode_graph6(lines[i], again, source, reading);
        if (cause.empty()) continue;
        source.fail(nullptr, "line " + std::to_string(lines_up_to(lines[i].data()) + 1) + ": " + cause);
    }
    lines_before = lines_up_to(end_of(text));
    return graphs;
}

}  // namespace smith::detail
