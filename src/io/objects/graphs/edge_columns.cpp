#include "io/objects/graphs/edge_columns.hpp"

#include <algorithm>

#include "io/objects/graphs/builder.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

struct EndNames {
    std::string_view from, to;
};

constexpr std::array<EndNames, 10> end_headings{{{"source", "target"},
                                                 {"from", "to"},
                                                 {"src", "dst"},
                                                 {"tail", "head"},
                                                 {"node1", "node2"},
                                                 {"vertex1", "vertex2"},
                                                 {"fromnodeid", "tonodeid"},
                                                 {"source", "destination"},
                                                 {"sourceid", "targetid"},
                                                 {"fromnode", "tonode"}}};
/// These could be an edge, so they are a heading only beside the heading of another column.
constexpr std::array<EndNames, 7> short_end_headings{
    {{"u", "v"}, {"i", "j"}, {"a", "b"}, {"v1", "v2"}, {"x1", "x2"}, {"0", "1"}, {"row", "col"}}};

std::string plain_heading(const Field& field) {
    std::string word = lowercase(field.name);
    std::erase_if(word, [](char c) { return c == ' ' || c == '_' || c == '.'; });
    return word;
}

EdgeColumn other_column(const std::string& word) {
    if (names_multiplicity(word)) return EdgeColumn::multiplicity;
    if (word == "type") return EdgeColumn::direction;
    return is_one_of(word, {"", "id", "index", "key", "label", "name", "edgeid"}) ? EdgeColumn::label
                                                                                  : EdgeColumn::unknown;
}

}  // namespace

std::optional<std::vector<EdgeColumn>> edge_columns(std::span<const Field> row) {
    std::vector<std::string> words;
    std::vector<EdgeColumn> columns;
    for (const Field& field : row) columns.push_back(other_column(words.emplace_back(plain_heading(field))));
    const auto place = [&](std::span<const EndNames> headings) {
        return std::ranges::any_of(headings, [&](const EndNames& ends) {
            const auto from = std::ranges::find(words, ends.from);
            const auto to = std::ranges::find(words, ends.to);
            if (from == words.end() || to == words.end()) return false;
            columns[from - words.begin()] = EdgeColumn::from;
            columns[to - words.begin()] = EdgeColumn::to;
            return true;
        });
    };
    // With a number or attributes after them, the two words are the ends of an edge.
    const bool is_edge =
        row.size() == 3 && !words[0].empty() && (!has_letter(words[2]) || words[2] == "none" || opens_list(words[2]));
    if (is_edge || (row.size() > 2 && is_one_of(words[1], {"-", "--", "->"}))) return std::nullopt;
    if (place(end_headings) ||
        (row.size() > 2 && (words[0].empty() || std::ranges::none_of(words, is_digits)) && place(short_end_headings)))
        return columns;
    if (row.size() != 3 || columns[2] != EdgeColumn::multiplicity || !has_letter(words[0]) || !has_letter(words[1]))
        return std::nullopt;
    return std::vector{EdgeColumn::from, EdgeColumn::to, EdgeColumn::multiplicity};
}

}  // namespace smith::detail
