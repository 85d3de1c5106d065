// GML: keys with values, which are numbers, strings, or more of the same in square brackets.
#include <charconv>

#include "io/objects/graphs/graphs.hpp"
#include "io/source/encoding.hpp"
#include "io/source/limits.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

/// Calls visit(key, value, is_list) for each pair. A string loses its quotes, and a list its brackets.
template <class Visit>
void visit_gml(std::string_view text, Source& source, Visit visit) {
    while (skip_blanks(text), !text.empty()) {
        source.tick(text.data());
        const std::string_view key = take_name(text);
        if (key.empty()) source.fail(text.data(), "expected a key of GML at " + excerpt(take_line(text)));
        skip_blanks(text);
        const char* start = text.data();
        // A string has no escapes, and may run over several lines.
        const auto take_string = [&] {
            if (!contains(text, '"')) source.fail(text.data(), "the quotation mark is not closed");
            return take_until(text, "\"");
        };
        if (take_prefix(text, "\"")) {
            visit(key, take_string(), false);
        } else if (take_prefix(text, "[")) {
            for (std::size_t depth = 1; depth != 0;) {
                take_while(text, [](char c) { return c != '[' && c != ']' && c != '"' && c != '#'; });
                if (text.empty()) source.fail(start, "the bracket is not closed");
                const char mark = text.front();
                text.remove_prefix(1);
                if (mark == '"') take_string();
                if (mark == '#') take_line(text);
                depth += static_cast<std::size_t>(brackets_opened(mark));
            }
            visit(key, {start + 1, text.data() - 1}, true);
        } else {
            const std::string_view value = take_token(text);
            if (value.empty()) source.fail(key.data(), excerpt(key) + " has no value");
            visit(key, value, false);
        }
    }
}

/// NetworkX spells every character past ASCII as &#233;.
std::string without_entities(std::string_view text) {
    std::string plain;
    while (!text.empty()) {
        std::string_view rest = text;
        std::uint32_t code = 0;
        const std::optional<Captures> digits = take_prefix(rest, "&#") ? take_pattern(rest, "#;") : std::nullopt;
        if (digits) std::from_chars((*digits)[0].data(), end_of((*digits)[0]), code);
        if (code != 0) append_decoded(plain, code);
        if (code == 0) plain += text.front();
        text = code != 0 ? rest : text.substr(1);
    }
    return plain;
}

void read_gml_node(std::string_view text, GraphBuilder& builder, Source& source) {
    std::optional<std::uint32_t> vertex;
    std::optional<std::string_view> label;
    visit_gml(text, source, [&](std::string_view key, std::string_view value, bool) {
        if (key == "id" && builder.names.find(value))
            source.fail(key.data(), "two nodes have the id " + excerpt(value));
        if (key == "id") vertex = builder.marked_vertex(value, value.data());
        if (key == "label" || (key == "name" && !label)) label = value;
    });
    if (!vertex) source.fail(text.data(), "the node has no id");
    if (label) builder.label(*vertex, without_entities(*label));
}

void read_gml_edge(std::string_view text, GraphBuilder& builder, Source& source) {
    std::array<std::optional<std::uint32_t>, 2> ends;
    Integer multiplicity = 1;
    visit_gml(text, source, [&](std::string_view key, std::string_view value, bool) {
        if (key != "source" && key != "target") return builder.heed_attribute(key, value, key.data(), multiplicity);
        std::optional<std::uint32_t>& end = ends[key == "source" ? 0 : 1];
        if (end) source.fail(key.data(), "the edge has two of " + excerpt(key));
        if (end = builder.names.find(value); !end) source.fail(key.data(), "no node has the id " + excerpt(value));
    });
    if (!ends[0] || !ends[1]) source.fail(text.data(), "the edge needs a source and a target");
    builder.add_edge(*ends[0], *ends[1], std::move(multiplicity));
}

Named<LabelledGraph> read_gml_graph(std::string_view text, Source& source, const GraphReading& reading) {
    GraphBuilder builder(source, reading);
    std::string name;
    // Edges may come before their nodes.
    visit_gml(text, source, [&](std::string_view key, std::string_view value, bool is_list) {
        if (key == "node" && is_list) read_gml_node(value, builder, source);
        if (key == "name" || key == "label") name = value;
        if (key == "graph" || key == "hyperedge") source.fail(key.data(), excerpt(key) + " is not read inside a graph");
        if (key == "directed")
            builder.state_direction(source.bounded(source.integer(value), 0, 1, "'directed'", key.data()) == 1,
                                    "directed 0", key.data());
    });
    visit_gml(text, source, [&](std::string_view key, std::string_view value, bool) {
        if (key == "edge") read_gml_edge(value, builder, source);
    });
    return {name, builder.finish()};
}

}  // namespace

bool is_gml(std::string_view text) {
    text = opening_of(text);
    for (std::size_t keys = 0; keys < limits::title_lines; ++keys) {
        skip_blanks(text);
        const std::string_view key = take_name(text);
        if (key == "graph") return match_start(text, " [").has_value();
        if (!is_one_of(key, {"Creator", "Version", "comment"})) return false;
        take_line(text);
    }
    return false;
}

NamedGraphs read_gml(Source& source, const GraphReading& reading) {
    NamedGraphs graphs;
    visit_gml(source.text, source, [&](std::string_view key, std::string_view value, bool is_list) {
        if (key == "graph" && is_list) graphs.push_back(read_gml_graph(value, source, reading));
        if (key == "node" || key == "edge") source.fail(key.data(), excerpt(key) + " lies outside the graph");
    });
    return graphs;
}

}  // namespace smith::detail
