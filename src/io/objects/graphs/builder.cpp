#include "io/objects/graphs/builder.hpp"

#include <algorithm>
#include <charconv>
#include <map>

#include "io/source/text.hpp"

namespace smith::detail {

GraphBuilder::GraphBuilder(Source& source, const GraphReading& reading)
    : names(source), graph{.directed = reading.directed}, source_(source), reading_(reading), growth_(source) {}

void GraphBuilder::state_direction(bool is_directed, std::string_view words, const char* at) {
    if (reading_.directed && !is_directed)
        source_.fail(at, excerpt(words) + " makes the graph undirected; leave out --directed");
    graph.directed = is_directed;
    has_stated_direction_ = true;
}

std::uint32_t GraphBuilder::marked_vertex(std::string_view name, const char* at) {
    return names.number({name, at, false});
}

void GraphBuilder::label(std::uint32_t vertex, std::string_view text) {
    growth_.add(3 * sizeof(labels_[0]) + text.size());
    if (!text.empty()) labels_.emplace_back(vertex, text);
    if (reading_.sink != text) return;
    if (labelled_sink_.value_or(vertex) != vertex)
        source_.fail(nullptr, "the sink " + excerpt(text) + " labels several vertices");
    labelled_sink_ = vertex;
}

void GraphBuilder::add_edge(std::size_t from, std::size_t to, Integer multiplicity) {
    growth_.add(3 * sizeof(SandpileGraph::Edge) + stored_bytes(multiplicity));
    graph.edges.push_back({from, to, std::move(multiplicity)});
}

void GraphBuilder::heed_attribute(std::string_view key, std::string_view value, const char* at, Integer& multiplicity) {
    Integer ignored;
    if (is_one_of(lowercase(key), {"weight", "multiplicity"})) {
        multiplicity = read_multiplicity(trimmed(value), at, source_);
    } else if (!is_one_of(key, {"id", "key"}) && has_value(parse_number(trimmed(value), ignored))) {
        source_.note("attribute", at,
                     "left out the edges' attribute " + excerpt(key) + "; only 'weight' is a multiplicity");
    }
}

void GraphBuilder::join_neighbour_lists() {
    if (graph.directed) return;
    constexpr std::size_t bytes_per_pair = 100;
    source_.require_memory(graph.edges.size(), bytes_per_pair);
    // How often each end lists the other.
    std::map<std::pair<std::size_t, std::size_t>, std::array<Integer, 2>> listed;
    for (const auto& [from, to, count] : graph.edges) {
        source_.tick(source_.text.data());
        if (from != to) listed[std::minmax(from, to)][from < to ? 0 : 1] += count;
    }
    const auto is_mutual = [](const auto& pair) { return pair.second[0] != 0 && pair.second[1] != 0; };
    const bool lists_both_ends = std::ranges::any_of(listed, is_mutual);
    if (!lists_both_ends && !listed.empty() && !has_stated_direction_)
        source_.note("one way", nullptr, "read the lists as an undirected graph; --directed takes edges one way");
    graph.edges.clear();
    for (const auto& [ends, counts] : listed) {
        // Where the file says that the graph is undirected, one end is enough.
        const bool may_differ = !lists_both_ends || (has_stated_direction_ && (counts[0] == 0 || counts[1] == 0));
        if (counts[0] != counts[1] && !may_differ) {
            const auto [more, less] = counts[0] > counts[1] ? ends : std::pair(ends.second, ends.first);
            source_.fail(nullptr, excerpt(names[more].name) + " lists " + excerpt(names[less].name) +
                                      " more often than it is listed in return; --directed takes edges one way");
        }
        graph.edges.push_back({ends.first, ends.second, std::max(counts[0], counts[1])});
    }
}

std::optional<std::string> GraphBuilder::repeated_edge() const {
    std::vector<std::pair<std::size_t, std::size_t>> pairs;
    for (const SandpileGraph::Edge& edge : graph.edges) {
        if (edge.from == edge.to) continue;
        pairs.emplace_back(edge.from, edge.to);
        if (!graph.directed && edge.from > edge.to) std::swap(pairs.back().first, pairs.back().second);
    }
    std::ranges::sort(pairs);
    const auto twice = std::ranges::adjacent_find(pairs);
    if (twice == pairs.end()) return std::nullopt;
    return "the edge from " + excerpt(names[twice->first].name) + " to " + excerpt(names[twice->second].name);
}

std::vector<std::string> GraphBuilder::vertex_names() {
    growth_.add(names.size() * sizeof(std::string));
    std::vector<std::string> result(names.size());
    const auto use_ids = [&] {
        for (std::size_t v = 0; v < result.size(); ++v) result[v] = names[v].name;
    };
    use_ids();
    if (labels_.empty()) return result;
    for (auto& [vertex, text] : labels_) result[vertex] = std::move(text);
    std::vector<std::string_view> sorted(result.begin(), result.end());
    std::ranges::sort(sorted);
    if (std::ranges::adjacent_find(sorted) != sorted.end()) use_ids();
    return result;
}

LabelledGraph GraphBuilder::finish() {
    graph.vertices = names.size();
    if (reading_.sink) {
        graph.sink = labelled_sink_ ? labelled_sink_ : names.find(*reading_.sink);
        if (!graph.sink) source_.fail(nullptr, "the sink " + excerpt(*reading_.sink) + " is not a vertex");
    }
    names.note_spellings();
    return {std::move(graph), vertex_names()};
}

bool names_multiplicity(std::string_view key) {
    std::string word = lowercase(key);
    std::erase_if(word, [](char c) { return !is_letter(c); });
    if (word.size() > 1 && word.ends_with('s')) word.pop_back();
    return is_one_of(word, {"weight", "w", "wt", "edgeweight", "multiplicity", "multiplicitie", "mult", "m", "count",
                            "n", "number", "edge", "value", "freq", "frequency"});
}

void note_if_zero(const Integer& multiplicity, const char* at, Source& source) {
    if (multiplicity == 0) source.note("zero", at, "a multiplicity of 0 is no edge");
}

Integer read_multiplicity(std::string_view token, const char* at, Source& source) {
    Integer multiplicity = source.integer(token, at);
    if (multiplicity < 0) source.fail(at, "the multiplicity " + excerpt(token) + " is negative");
    note_if_zero(multiplicity, at, source);
    return multiplicity;
}

Integer multiplicity_in(const Field& field, Source& source) {
    std::string_view text = field.name;
    if (text == "{}" || (text == "None" && field.is_bare)) return 1;
    if (take_prefix(text, "{") && ((!take_prefix(text, "'weight':") && !take_prefix(text, "\"weight\":")) ||
                                   contains(text, ',') || !take_suffix(text, "}"))) {
        source.fail(field.at, "of the attributes " + excerpt(field.name) + " only a weight can be read");
    }
    return read_multiplicity(text, field.at, source);
}

bool is_mirrored(const SandpileGraph& graph) {
    std::vector<std::pair<std::size_t, std::size_t>> rising;
    std::vector<std::pair<std::size_t, std::size_t>> falling;
    for (const SandpileGraph::Edge& edge : graph.edges) {
        if (edge.from < edge.to) rising.emplace_back(edge.from, edge.to);
        if (edge.from > edge.to) falling.emplace_back(edge.to, edge.from);
    }
    if (rising.empty() || rising.size() != falling.size()) return false;
    std::ranges::sort(rising);
    std::ranges::sort(falling);
    return rising == falling;
}

void note_if_mirrored(const SandpileGraph& graph, Source& source) {
    if (graph.directed || !is_mirrored(graph)) return;
    source.note("mirrored", nullptr,
                "every edge is listed both ways, and counts twice; with --directed it counts once");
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
