// Graphs as programs hold them: what a constructor says of its list, and the JSON of NetworkX and polymake.
#include <algorithm>

#include "io/matrix/remarks.hpp"
#include "io/objects/graphs/graphs.hpp"
#include "io/objects/listing.hpp"
#include "io/objects/name_rows.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

constexpr std::array<std::string_view, 17> graph_constructors{"Graph",
                                                              "graph",
                                                              "DiGraph",
                                                              "MultiGraph",
                                                              "MultiDiGraph",
                                                              "Digraph",
                                                              "DigraphByEdges",
                                                              "EdgeView",
                                                              "EdgeDataView",
                                                              "MultiEdgeDataView",
                                                              "OutEdgeView",
                                                              "OutEdgeDataView",
                                                              "OutMultiEdgeDataView",
                                                              "AdjacencyView",
                                                              "MultiAdjacencyView",
                                                              "from_edgelist",
                                                              "from_graph6_bytes"};
constexpr std::array<std::string_view, 9> graph_queries{
    "edges", "get_edgelist",  "to_dictionary",  "to_dict_of_lists", "to_dict_of_dicts",
    "adj",   "graph6_string", "sparse6_string", "to_graph6_bytes"};

const KeyedText* member_named(std::span<const KeyedText> members, std::initializer_list<std::string_view> keys) {
    const auto found =
        std::ranges::find_if(members, [&](const KeyedText& member) { return is_one_of(member.key.name, keys); });
    return found == members.end() ? nullptr : &*found;
}

bool opens_list_of(std::string_view text, bool (*opens_item)(std::string_view)) {
    if (!opens_list(text) || opens_dictionary(text)) return false;
    text.remove_prefix(1);
    skip_blanks(text);
    return opens_item(text);
}

bool opens_string(std::string_view text) {
    take_prefix(text, "b");
    return text.starts_with('"') || text.starts_with('\'');
}

class ListedGraphReader {
public:
    ListedGraphReader(Source& source, const GraphReading& reading)
        : source_(source), reading_(reading), reader_(source), builder_(source, reading) {}

    NamedGraphs read(std::string& room) {
        const std::optional<Listing> listing =
            pick_listing(source_, reader_, {"edges or neighbours", graph_constructors, graph_queries}, room);
        if (!listing && is_colon_lists(source_.text)) return read_colon_lists(source_, reading_);
        const std::string_view text = listing ? listing->text : from_first_content(source_.text);
        if (listing) heed_constructor(*listing);
        if (NamedGraphs graphs = graph6_strings(text, listing.has_value()); !graphs.empty()) return graphs;
        if (listing && listing->constructor == "Digraph" && !opens_dictionary(text)) {
            read_neighbour_lists(text, 1, builder_, reader_, source_);
        } else if (opens_dictionary(text)) {
            read_dictionary(text);
        } else {
            read_edges(listing ? text : source_.text);
        }
        if (listing) refuse_merged_edges(*listing);
        heed_graph_comments(builder_, source_);
        return {{"", builder_.finish()}};
    }

private:
    void heed_constructor(const Listing& listing) {
        const std::string_view name = listing.constructor;
        if (name.empty() || contains(name, "Adjacency") || name.starts_with("from_")) return;
        builder_.state_direction(contains(name, "Di") || name.starts_with("Out"), name, name.data());
    }

    /// Sage and NetworkX keep one of two equal edges, and igraph both.
    void refuse_merged_edges(const Listing& listing) const {
        if (!is_one_of(listing.constructor, {"Graph", "graph", "DiGraph", "from_edgelist"}) ||
            contains(listing.arguments, "multiedges=True"))
            return;
        if (const std::optional<std::string> edge = builder_.repeated_edge()) {
            source_.fail(listing.constructor.data(), *edge + " is listed twice, and " + excerpt(listing.constructor) +
                                                         " may keep one; give the list alone to count both");
        }
    }

    /// One string, one on each line, or a list of them. Empty for any other text.
    NamedGraphs graph6_strings(std::string_view text, bool is_value) {
        const bool is_list = opens_list_of(text, opens_string);
        if (!is_list && !opens_string(text)) return {};
        std::string_view first = text.substr(is_list ? 1 : 0);
        skip_blanks(first);
        const bool is_sure = is_value && !is_list;
        if (const Field string = take_string(first, is_list || is_value);
            !is_sure && (string.name.size() < 2 || !is_graph6_line(string.name)))
            return {};
        std::vector<Field> strings;
        for (std::string_view item : is_list ? reader_.items(text) : content_lines(text)) {
            if (item = trimmed(item); !opens_string(item)) return {};
            strings.push_back(take_string(item, is_list || is_value));
            if (!is_sure && (!consists_of(item, ",;") || !is_graph6_line(strings.back().name))) return {};
        }
        NamedGraphs graphs;
        for (const Field& string : strings)
            graphs.push_back({"",
                              {graph_of_graph6(string, builder_.has_stated_direction() && builder_.graph.directed,
                                               source_, reading_)}});
        return graphs;
    }

    /// A backslash is a character of graph6, which programs double and spreadsheets do not.
    Field take_string(std::string_view& text, bool has_escapes) {
        has_escapes = take_prefix(text, "b") || has_escapes;
        std::string_view rest = text.substr(1);
        const std::string_view raw = take_until(rest, text.substr(0, 1));
        const Field whole{raw, text.data(), false};
        text = rest;
        if (!has_escapes && is_graph6_line(raw)) return whole;
        std::string plain;
        for (std::string_view left = raw; !left.empty() && left != "\\n";
             left.remove_prefix(left.starts_with("\\\\") ? 2 : 1))
            plain += left.front();
        return is_graph6_line(raw) && !is_graph6_line(plain) ? whole
                                                             : Field{reader_.keep(std::move(plain)), whole.at, false};
    }

    void read_edges(std::string_view text) {
        if (!opens_list_of(from_first_content(text), opens_dictionary))
            return read_edge_rows(text, builder_, reader_, source_);
        for (const std::string_view record : reader_.items(from_first_content(text))) read_edge_record(record);
        note_if_mirrored(builder_.graph, source_);
    }

    void read_edge_record(std::string_view record) {
        const std::vector<KeyedText> members = reader_.members(record);
        const KeyedText* from = member_named(members, {"source", "from", "src"});
        const KeyedText* to = member_named(members, {"target", "to", "dst"});
        if (from == nullptr || to == nullptr)
            source_.fail(record.data(), "the record of an edge needs the keys 'source' and 'target'");
        Integer multiplicity = 1;
        for (const KeyedText& member : members) {
            if (&member == from || &member == to) continue;
            const bool is_string = member.value.starts_with('"');
            builder_.heed_attribute(
                member.key.name, is_string && member.value.size() > 2 ? reader_.whole(member.value).name : member.value,
                member.key.at, multiplicity);
        }
        const std::uint32_t tail = builder_.vertex(reader_.whole(from->value));
        builder_.add_edge(tail, builder_.vertex(reader_.whole(to->value)), std::move(multiplicity));
    }

    void read_dictionary(std::string_view text) {
        const std::vector<KeyedText> members = reader_.members(text);
        if (const KeyedText* type = member_named(members, {"_type"})) return read_polymake_graph(members, *type);
        std::vector<NamedText> edge_lists;
        for (const auto& [key, value] : members) {
            const bool names_edges = is_one_of(key.name, {"edges", "links"});
            const bool may_hold_edges = key.is_quoted() && !is_one_of(key.name, {"nodes", "vertices"}) &&
                                        (names_edges || members.size() == 1 || source_.pick);
            if (may_hold_edges && (opens_list_of(value, opens_list) || (names_edges && match_all(value, "[ ]"))))
                edge_lists.push_back({key.name, value});
        }
        if (edge_lists.empty()) return read_neighbour_dictionary(members, builder_, reader_, source_);
        const bool is_picked = source_.pick.has_value();
        const std::string_view edges = pick_from(edge_lists, source_).text;
        for (const KeyedText& member : members) {
            if (member.value.data() != edges.data()) heed_key(member, is_picked);
        }
        if (!match_all(edges, "[ ]")) read_edges(edges);
        if (const KeyedText* nodes = member_named(members, {"nodes"});
            nodes != nullptr && opens_list_of(nodes->value, opens_dictionary)) {
            for (const std::string_view node : reader_.items(nodes->value)) {
                const std::vector<KeyedText> attributes = reader_.members(node);
                if (const KeyedText* id = member_named(attributes, {"id"})) builder_.vertex(reader_.whole(id->value));
            }
        }
    }

    void heed_key(const KeyedText& member, bool is_picked) {
        const std::string_view key = member.key.name;
        if (key == "directed" && is_one_of(lowercase(member.value), {"true", "false"})) {
            builder_.state_direction(member.value.size() == 4, {member.key.at, end_of(member.value)}, member.key.at);
        } else if (!is_picked && !is_descriptive_key(key) &&
                   !is_one_of(key, {"multigraph", "graph", "nodes", "vertices", "n"})) {
            source_.fail(member.key.at,
                         "the key " + excerpt(key) + " may say how to read the edges; --pick reads one key alone");
        }
    }

    void read_polymake_graph(std::span<const KeyedText> members, const KeyedText& type) {
        const KeyedText* lists = member_named(members, {"ADJACENCY"});
        const bool is_directed = contains(type.value, "Graph<Directed>");
        if (lists == nullptr || (!is_directed && !contains(type.value, "Graph<Undirected>")))
            source_.fail(type.key.at,
                         "polymake's object is a " + excerpt(type.value) + ", and no graph with its ADJACENCY");
        builder_.state_direction(is_directed, type.value, type.key.at);
        read_neighbour_lists(lists->value, 0, builder_, reader_, source_);
    }

    Source& source_;
    const GraphReading& reading_;
    FieldReader reader_;
    GraphBuilder builder_;
};

}  // namespace

NamedGraphs read_listed_graphs(Document& document, const GraphReading& reading) {
    return ListedGraphReader(document.source, reading).read(document.room);
}

}  // namespace smith::detail
