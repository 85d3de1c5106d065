// Graphviz's DOT language. An edge may join two subgraphs, and so stand for every pair of their vertices.
#include <algorithm>
#include <map>

#include "io/brackets/tokens.hpp"
#include "io/objects/graphs/graphs.hpp"
#include "io/source/limits.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

void skip_dot_blanks(std::string_view& text) {
    while (skip_spaces(text), !text.empty()) {
        if (text.starts_with('#') || text.starts_with("//") || text.starts_with("```")) {
            take_line(text);
        } else if (!text.starts_with("/*") || !skip_block_comment(text)) {
            return;
        }
    }
}

bool is_dot_letter(char c) { return is_letter(c) || is_digit(c) || c == '_' || static_cast<unsigned char>(c) >= 0x80; }

/// In any case, as DOT's keywords are.
bool take_keyword(std::string_view& text, std::string_view keyword) {
    skip_dot_blanks(text);
    std::string_view rest = text;
    const std::string_view word = take_while(rest, is_dot_letter);
    if (word.size() != keyword.size() || lowercase(word) != keyword) return false;
    text = rest;
    return true;
}

class DotReader {
public:
    DotReader(std::string_view& text, Source& source, const GraphReading& reading)
        : text_(text), source_(source), kept_(source), builder_(source, reading) {}

    Named<LabelledGraph> read() {
        is_strict_ = take_keyword(text_, "strict");
        const bool is_directed = take_keyword(text_, "digraph");
        if (!is_directed && !take_keyword(text_, "graph")) fail("'graph' or 'digraph'");
        builder_.state_direction(is_directed, "graph", text_.data());
        const std::string name(is_at("{") ? "" : take_id());
        read_block(1, 0);
        return {name, builder_.finish()};
    }

private:
    using Vertices = std::vector<std::uint32_t>;

    bool is_at(std::string_view mark) {
        skip_dot_blanks(text_);
        return text_.starts_with(mark);
    }
    bool accept(std::string_view mark) { return is_at(mark) && take_prefix(text_, mark); }
    [[noreturn]] void fail(const std::string& wanted) {
        if (text_.empty()) source_.fail_cut_off(wanted + " should follow");
        const char* at = text_.data();
        source_.fail(at, "expected " + wanted + " at " + excerpt(trimmed(take_line(text_))));
    }

    /// A word, a numeral, strings joined by +, or HTML in angle brackets.
    std::string_view take_id() {
        skip_dot_blanks(text_);
        const char* start = text_.data();
        source_.tick(start);
        if (text_.starts_with('"')) return take_strings();
        if (text_.starts_with('<')) {
            std::ptrdiff_t depth = 0;
            take_while(text_, [&](char c) { return (depth += c == '<' ? 1 : c == '>' ? -1 : 0) > 0; });
            if (!take_prefix(text_, ">")) fail("'>'");
            return {start + 1, text_.data() - 1};
        }
        std::string_view rest = text_;
        take_prefix(rest, "-");
        const bool is_numeral = has_digit(take_while(rest, [](char c) { return is_digit(c) || c == '.'; }));
        if (is_numeral && !rest.empty() && is_dot_letter(rest.front()))
            fail("quotes around a name that starts with a digit");
        if (is_numeral) text_ = rest;
        if (!is_numeral && take_while(text_, is_dot_letter).empty()) fail("a name");
        return {start, text_.data()};
    }

    std::string_view take_strings() {
        std::string name;
        do {
            if (!accept("\"")) fail("a string");
            while (!take_prefix(text_, "\"")) {
                if (text_.empty()) fail("a quotation mark");
                if (take_prefix(text_, "\\\n") || take_prefix(text_, "\\\r\n")) continue;
                if (text_.starts_with("\\\"")) text_.remove_prefix(1);
                const std::size_t length = text_.starts_with("\\\\") ? 2 : 1;
                name += text_.substr(0, length);
                text_.remove_prefix(length);
            }
        } while (accept("+"));
        const std::optional<std::uint32_t> known = builder_.names.find(name);
        return known ? builder_.names[*known].name : kept_.keep(std::move(name));
    }

    template <class Visit>
    void read_attributes(Visit visit) {
        while (accept("[")) {
            while (!accept("]")) {
                const char* at = text_.data();
                const std::string_view key = take_id();
                if (!accept("=")) fail("'='");
                visit(key, take_id(), at);
                if (!accept(",")) accept(";");
            }
        }
    }

    /// Returns whether they give a weight.
    bool read_edge_attributes(Integer& multiplicity) {
        bool has_weight = false;
        read_attributes([&](std::string_view key, std::string_view value, const char* at) {
            if (key == "dir" && value != (builder_.graph.directed ? "forward" : "none"))
                source_.fail(at,
                             "dir=" + printable(value) +
                                 " draws an edge in another direction than it has; write the edges as they are meant");
            has_weight = has_weight || key == "weight";
            if (key == "weight") source_.note("weight", at, "read the weights of edges as multiplicities");
            if (is_one_of(key, {"weight", "label", "multiplicity"}))
                builder_.heed_attribute(key, value, at, multiplicity);
        });
        return has_weight;
    }

    /// The vertices in it. Edges have this multiplicity unless they or the block state another.
    Vertices read_block(Integer multiplicity, std::size_t depth) {
        source_.bounded(depth, 0, limits::nesting, "the depth of subgraphs", text_.data());
        if (!accept("{")) fail("'{'");
        Vertices all;
        while (!accept("}")) {
            if (take_keyword(text_, "edge")) {
                read_edge_attributes(multiplicity);
            } else if (take_keyword(text_, "node") || take_keyword(text_, "graph")) {
                read_attributes([](auto&&...) {});
            } else {
                read_statement(multiplicity, depth, all);
            }
            accept(";");
        }
        return all;
    }

    void read_statement(const Integer& usual, std::size_t depth, Vertices& all) {
        std::vector<Vertices> ends;
        const std::string_view link = builder_.graph.directed ? "->" : "--";
        do {
            ends.push_back(read_end(usual, depth, ends.empty()));
            if (depth != 0) all.insert(all.end(), ends.back().begin(), ends.back().end());
        } while (accept(link));
        if (is_at("--") || is_at("->")) fail(excerpt(link) + ", as the first word of the graph says,");
        if (ends.size() == 1) {
            return read_attributes([&](std::string_view key, std::string_view value, const char*) {
                if (key == "label" && ends[0].size() == 1) builder_.label(ends[0][0], value);
            });
        }
        Integer multiplicity = usual;
        const bool has_weight = read_edge_attributes(multiplicity);
        for (std::size_t i = 1; i < ends.size(); ++i) {
            implied_ += ends[i - 1].size() * ends[i].size() > 1 ? ends[i - 1].size() * ends[i].size() : 0;
            source_.bounded(implied_, 0, limits::implied_entries, "the number of edges between subgraphs",
                            text_.data());
            for (const std::uint32_t from : ends[i - 1]) {
                for (const std::uint32_t to : ends[i]) add_edge(from, to, multiplicity, has_weight);
            }
        }
    }

    /// A subgraph, or vertices with commas between them. Nothing for "key = value".
    Vertices read_end(const Integer& usual, std::size_t depth, bool is_first) {
        if (take_keyword(text_, "subgraph") || is_at("{")) {
            const std::string_view name = is_at("{") ? "" : take_id();
            Vertices vertices = read_block(usual, depth + 1);
            if (!name.empty()) vertices.insert(vertices.end(), subgraphs_[name].begin(), subgraphs_[name].end());
            std::ranges::sort(vertices);
            vertices.erase(std::unique(vertices.begin(), vertices.end()), vertices.end());
            return name.empty() ? vertices : subgraphs_[name] = vertices;
        }
        Vertices vertices;
        do {
            skip_dot_blanks(text_);
            const char* at = text_.data();
            const std::string_view name = take_id();
            if (is_first && vertices.empty() && accept("=")) {
                take_id();
                return {};
            }
            vertices.push_back(builder_.marked_vertex(name, at));
            while (accept(":")) take_id();  // the port at which the edge is drawn
        } while (accept(","));
        return vertices;
    }

    /// In a strict graph, an edge that is listed again is the same edge.
    void add_edge(std::uint32_t from, std::uint32_t to, const Integer& multiplicity, bool has_weight) {
        source_.tick(text_.data());
        if (is_strict_) {
            const bool is_reversed = !builder_.graph.directed && to < from;
            const auto [known, is_new] = places_.try_emplace(is_reversed ? std::pair(to, from) : std::pair(from, to),
                                                             builder_.graph.edges.size());
            if (!is_new && has_weight) builder_.graph.edges[known->second].multiplicity = multiplicity;
            if (!is_new) return;
        }
        builder_.add_edge(from, to, multiplicity);
    }

    std::string_view& text_;
    Source& source_;
    FieldReader kept_;
    GraphBuilder builder_;
    bool is_strict_ = false;
    std::size_t implied_ = 0;
    std::map<std::string_view, Vertices> subgraphs_;
    std::map<std::pair<std::uint32_t, std::uint32_t>, std::size_t> places_;
};

}  // namespace

bool is_dot(std::string_view text) {
    text = opening_of(text);
    take_keyword(text, "strict");
    if (!take_keyword(text, "graph") && !take_keyword(text, "digraph")) return false;
    skip_dot_blanks(text);
    if (take_prefix(text, "\"")) take_until(text, "\"");
    take_while(text, is_dot_letter);
    skip_dot_blanks(text);
    // Macaulay2's graph {{1, 2}, {2, 3}} has no link.
    return text.starts_with('{') && (!match_start(text, "{ {") || contains(text, "--") || contains(text, "->"));
}

NamedGraphs read_dot(Source& source, const GraphReading& reading) {
    NamedGraphs graphs;
    for (std::string_view text = source.text; skip_dot_blanks(text), !text.empty(); take_pattern(text, " ;"))
        graphs.push_back(DotReader(text, source, reading).read());
    return graphs;
}

}  // namespace smith::detail
