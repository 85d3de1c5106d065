// Graphs that list the neighbours of each vertex.
#include "io/objects/graphs/graphs.hpp"
#include "io/objects/name_rows.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

/// nauty's showg and listg print this above each graph.
bool is_graph_title(std::string_view line) { return match_all(line, "Graph #, order #.").has_value(); }

class ColonListReader {
public:
    ColonListReader(Source& source, const GraphReading& reading)
        : source_(source), reading_(reading), reader_(source) {}

    NamedGraphs read() {
        bool follows_gap = false;
        for (std::string_view text = source_.text; !text.empty();) {
            const std::string_view line = trimmed(take_line(text));
            if (is_graph_title(line)) {
                end_graph();
                ends_at_semicolons_ = true;
            } else if (is_list_open_ && !line.empty()) {
                add_neighbours(line);
            } else if (!line.empty() && !is_comment(line)) {
                add_list(line, follows_gap);
            }
            follows_gap = line.empty() || is_comment(line);
        }
        if (is_list_open_) source_.fail_cut_off("a ';' should end the list");
        end_graph();
        return std::move(graphs_);
    }

private:
    void add_list(std::string_view line, bool follows_gap) {
        const Field head = reader_.take(line, Quoting::table, ":");
        if (!take_pattern(line, " :"))
            source_.fail(head.at, "a colon must follow " + excerpt(head.name) + ", as on the lines above");
        const std::optional<std::uint32_t> known = builder_ ? builder_->names.find(head.name) : std::nullopt;
        if (known && *known < has_list_.size() && has_list_[*known] != 0) {
            if (!follows_gap || *known != 0)
                source_.fail(head.at, excerpt(head.name) + " has two lists; an empty line parts two graphs");
            end_graph();
        }
        if (!builder_) builder_.emplace(source_, reading_);
        head_ = builder_->vertex(head);
        has_list_.resize(builder_->names.size());
        has_list_[head_] = 1;
        add_neighbours(trimmed(line));
    }

    void add_neighbours(std::string_view line) {
        is_list_open_ = !take_suffix(line, ";") && ends_at_semicolons_;
        line = trimmed(line);
        std::string_view first = line;
        // One pair of brackets may hold them all, unless it is a vertex as the head is.
        const bool is_wrapped = opens_list(line) && (line.front() != '(' || !opens_list(builder_->names[head_].name));
        std::vector<Field> fields;
        if (is_wrapped) reader_.take_list(line, fields);
        while (skip_blanks(line), !line.empty()) {
            if (is_wrapped) source_.fail(line.data(), excerpt(line) + " follows the end of the list");
            fields.push_back(reader_.take(line, Quoting::table));
            take_pattern(line, " ,");
        }
        const bool is_numbered = is_digits(builder_->names[0].name) && is_digits(builder_->names[head_].name);
        for (const Field& field : fields) {
            if (field.is_bare &&
                (contains(field.name, ':') || (is_numbered && is_digit(field.name[0]) && !is_digits(field.name))))
                source_.fail(first.data(),
                             excerpt(field.name) + " is no vertex; repeat a neighbour for a multiplicity");
            builder_->add_edge(head_, builder_->vertex(field));
        }
    }

    void end_graph() {
        if (!builder_) return;
        has_list_.resize(builder_->names.size());
        // Any "key: value" text would otherwise be a graph.
        if (has_list_.size() > 2 && std::ranges::count(has_list_, 1) > 1 &&
            std::ranges::none_of(builder_->graph.edges,
                                 [&](auto& edge) { return builder_->names.is_repeated(edge.to); }))
            source_.fail(builder_->names[0].at, "no name occurs in two lines, so they are no lists of neighbours");
        builder_->names.review();
        if (graphs_.empty()) heed_graph_comments(*builder_, source_);
        builder_->join_neighbour_lists();
        graphs_.push_back({"", builder_->finish()});
        growth_.add(2 * sizeof(graphs_[0]) +
                    graphs_.back().object.graph.edges.capacity() * sizeof(SandpileGraph::Edge) +
                    graphs_.back().object.names.size() * sizeof(std::string));
        builder_.reset();
        has_list_.clear();
    }

    Source& source_;
    const GraphReading& reading_;
    FieldReader reader_;
    Growth growth_{source_};
    NamedGraphs graphs_;
    std::optional<GraphBuilder> builder_;
    std::vector<char> has_list_;
    std::uint32_t head_ = 0;
    bool ends_at_semicolons_ = false;
    bool is_list_open_ = false;
};

/// NetworkX has the attributes of an edge here, or for a multigraph those of each parallel edge under its key.
Integer multiplicity_of_attributes(std::string_view text, bool may_have_keys, GraphBuilder& builder,
                                   FieldReader& reader, Source& source) {
    if (!text.starts_with('{')) return multiplicity_in(reader.whole(text), source);
    const std::vector<KeyedText> members = reader.members(text);
    const auto is_edge = [](const KeyedText& member) { return member.value.starts_with('{'); };
    const bool has_keys = may_have_keys && !members.empty() && std::ranges::all_of(members, is_edge);
    Integer multiplicity = has_keys ? 0 : 1;
    for (const auto& [key, value] : members) {
        if (has_keys) {
            multiplicity += multiplicity_of_attributes(value, false, builder, reader, source);
        } else {
            builder.heed_attribute(key.name, value, key.at, multiplicity);
        }
    }
    return multiplicity;
}

std::vector<Field> whole_list(std::string_view text, FieldReader& reader, const Source& source) {
    std::vector<Field> fields;
    if (text == "set()") return fields;
    if (!opens_list(text)) source.fail(text.data(), excerpt(text) + " is not a list of neighbours");
    reader.take_list(text, fields);
    if (!text.empty()) source.fail(text.data(), excerpt(trimmed(text)) + " follows the end of the list");
    return fields;
}

}  // namespace

bool is_colon_lists(std::string_view text) {
    std::string_view line = take_content_line(text);
    if (is_graph_title(line)) return true;
    line = opening_of(line);
    const std::string_view head = take_balanced(line, ":");
    const bool is_one_name =
        !head.empty() && (contains("(\"'", head.front()) || head.find_first_of(" \t,;=[{") == std::string_view::npos);
    if (!is_one_name || !take_prefix(line, ":") || line.starts_with('=')) return false;
    // "1:2 1:3" may be an edge between two names.
    return line.empty() || is_space(line.front()) || (is_digits(head) && !contains(line, ':'));
}

NamedGraphs read_colon_lists(Source& source, const GraphReading& reading) {
    return ColonListReader(source, reading).read();
}

void read_neighbour_dictionary(std::span<const KeyedText> members, GraphBuilder& builder, FieldReader& reader,
                               Source& source) {
    for (const auto& [key, value] : members) {
        if (builder.names.find(key.name)) source.fail(key.at, excerpt(key.name) + " has two lists");
        builder.vertex(key);
    }
    for (std::size_t head = 0; head < members.size(); ++head) {
        const auto& [key, value] = members[head];
        const auto add = [&, &key = key](const Field& neighbour, Integer multiplicity) {
            if (!neighbour.is_bare && !neighbour.is_quoted() && !builder.names.find(neighbour.name) &&
                (key.is_bare || key.is_quoted())) {
                source.fail(neighbour.at, excerpt(neighbour.name) +
                                              " is no vertex; a multiplicity is written {neighbour: 2}, "
                                              "and --pick chooses a key that holds edges");
            }
            builder.add_edge(head, builder.vertex(neighbour), std::move(multiplicity));
        };
        if (opens_dictionary(value) || (value.starts_with('{') && value.find(':') < value.find_first_of("\"'("))) {
            for (const KeyedText& edge : reader.members(value))
                add(edge.key, multiplicity_of_attributes(edge.value, true, builder, reader, source));
        } else {
            for (const Field& neighbour : whole_list(value, reader, source)) add(neighbour, 1);
        }
    }
    // A table by columns, as pandas writes it, has keys that no list holds.
    const auto is_listed = [&](const SandpileGraph::Edge& edge) { return edge.to < members.size(); };
    if (members.size() > 1 && has_letter(members[0].key.name) && members[0].key.name.size() > 1 &&
        builder.names.size() > members.size() && is_digits(builder.names[members.size()].name) &&
        std::ranges::none_of(builder.graph.edges, is_listed)) {
        source.fail(members[0].key.at,
                    "the keys are words and no list holds one, so they are no vertices; list the edges as pairs");
    }
    builder.names.review();
    builder.join_neighbour_lists();
}

void read_neighbour_lists(std::string_view text, std::size_t first, GraphBuilder& builder, FieldReader& reader,
                          Source& source) {
    const std::vector<std::string_view> lists = reader.items(text);
    for (std::size_t v = 0; v < lists.size(); ++v)
        builder.marked_vertex(reader.keep(std::to_string(first + v)), lists[v].data());
    for (std::size_t v = 0; v < lists.size(); ++v) {
        for (const Field& field : whole_list(lists[v], reader, source)) {
            const Integer neighbour = source.integer(field.name, field.at);
            builder.add_edge(
                v, source.bounded(neighbour, first, first + lists.size() - 1, "the vertex", field.at) - first);
        }
    }
    builder.join_neighbour_lists();
}

}  // namespace smith::detail
