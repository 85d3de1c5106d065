// What the comments of an edge list say of it. SNAP, KONECT and LGL keep a part of their format there.
#include <algorithm>

#include "io/objects/graphs/graphs.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

std::string_view without_comment_mark(std::string_view line) {
    take_while(line, [](char c) { return contains("#%/", c); });
    return trimmed(line);
}

std::vector<std::string> words_of(std::string_view line) {
    std::vector<std::string> words;
    while (take_while(line, [](char c) { return !is_letter(c); }), !line.empty())
        words.push_back(lowercase(take_while(line, [](char c) { return is_letter(c) || c == '-'; })));
    return words;
}

void heed_graph_comment(std::string_view line, const GraphBuilder& builder, Source& source) {
    const std::vector<std::string> words = words_of(line);
    if (words.empty()) return;
    if (words[0] == "bip") {
        source.fail(line.data(), excerpt(line) +
                                     " says that each column numbers its own vertices, as KONECT does; "
                                     "give the two sides different names, and remove the line");
    }
    if (builder.has_stated_direction()) return;
    const auto says = [&](std::initializer_list<std::string_view> some) {
        return std::ranges::find_if(words, [&](const std::string& word) { return is_one_of(word, some); });
    };
    if (builder.graph.directed) {
        if (says({"undirected", "sym"}) != words.end() && !is_mirrored(builder.graph))
            source.note("direction", line.data(), "read each edge one way, though the file says " + excerpt(line));
        return;
    }
    const auto directed = says({"directed", "digraph", "asym"});
    if (directed == words.end() || says({"not", "no", "non", "false", "undirected"}) != words.end() ||
        line.ends_with('0'))
        return;
    if (directed - words.begin() <= (is_one_of(words[0], {"a", "the", "weighted", "type"}) ? 1 : 0))
        source.fail(line.data(), "the file says " + excerpt(line) + "; give --directed, or remove the line");
    source.note("direction", line.data(), "read each edge both ways, though the file says " + excerpt(line));
}

}  // namespace

std::string_view comment_above_rows(std::string_view text) {
    std::string_view comment;
    for (std::string_view line; !text.empty() && ((line = trimmed(take_line(text))).empty() || is_comment(line));)
        comment = line;
    return without_comment_mark(comment);
}

void heed_graph_comments(const GraphBuilder& builder, Source& source) {
    bool has_rows = false;
    bool is_lgl = source.text.starts_with("# ");
    std::size_t vertices_amid_rows = 0;
    for (std::string_view rest = opening_of(source.text); !rest.empty();) {
        const std::string_view line = trimmed(take_line(rest));
        has_rows = has_rows || (!line.empty() && !is_comment(line));
        if (!is_comment(line)) continue;
        const std::string_view remark = without_comment_mark(line);
        is_lgl = is_lgl && tokens_of(remark).size() == 1;
        vertices_amid_rows += has_rows && builder.names.find(remark) ? 1 : 0;
        heed_graph_comment(line, builder, source);
    }
    if (is_lgl && vertices_amid_rows != 0)
        source.fail(source.text.data(),
                    "the comments name vertices, as in LGL; write the graph as NCOL or GraphML with igraph");
}

}  // namespace smith::detail
