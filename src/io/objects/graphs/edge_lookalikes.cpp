#include "io/objects/graphs/edge_lookalikes.hpp"

#include <algorithm>
#include <charconv>

#include "io/objects/graphs/graphs.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

constexpr std::size_t no_number = SIZE_MAX;

class RowReview {
public:
    RowReview(const EdgeRows& rows, const GraphBuilder& builder, Source& source)
        : rows_(rows),
          names_(builder.names),
          edges_(builder.graph.edges),
          source_(source),
          values_(names_.size(), no_number) {
        for (std::size_t v = 0; v < names_.size(); ++v) {
            const std::string_view name = names_[v].name;
            if (is_digits(name)) std::from_chars(name.data(), end_of(name), values_[v]);
        }
    }

    void run() {
        review_titles();
        refuse_graph6();
        if (rows_.has_arrows) return;
        review_lists_with_heads();
        if (!names_.has_only_numbers() || count() < 2) return;
        review_lists_without_heads();
        review_row_numbers();
        note_square();
        note_size_line();
    }

private:
    [[nodiscard]] std::size_t count() const { return edges_.size(); }
    [[nodiscard]] std::size_t width(std::size_t row) const { return rows_.widths[row]; }
    [[nodiscard]] bool has_width(std::uint8_t fields) const { return std::ranges::count(rows_.widths, fields) != 0; }
    [[nodiscard]] std::size_t number(std::size_t row, std::size_t column) const {
        const SandpileGraph::Edge& edge = edges_[row];
        if (column < 2) return values_[column == 0 ? edge.from : edge.to];
        return static_cast<std::size_t>(edge.multiplicity.to_int64().value_or(-1));
    }
    template <class Test>
    [[nodiscard]] bool all_rows(Test test, std::size_t first = 0) const {
        for (std::size_t row = first; row < count(); ++row) {
            if (!test(row)) return false;
        }
        return true;
    }
    [[noreturn]] void refuse(const std::string& what) const {
        source_.fail(rows_.first_at,
                     "the rows look like " + what +
                         "; if they are edges, write them as '1 -- 2' or head them 'source target weight'");
    }

    /// A title that is read as an edge joins two new vertices, which changes the group only with a multiplicity.
    void review_titles() {
        if (!rows_.is_table || rows_.has_arrows) return;
        for (std::size_t row = 0; row < count() && count() > 1; ++row) {
            const std::array ends{static_cast<std::uint32_t>(edges_[row].from),
                                  static_cast<std::uint32_t>(edges_[row].to)};
            if (!names_.is_foreign_row(std::span(ends).first(std::min<std::size_t>(width(row), 2)))) continue;
            const Field& field = names_[ends[0]];
            const std::string words = lowercase(field.name) + " " + lowercase(names_[ends[1]].name);
            const bool is_title = (row == 0 && width(row) == 3 && width(1) == 2) || contains(words, "directed") ||
                                  contains(words, "digraph") || words.starts_with("arcs");
            if (is_title)
                source_.fail(field.at, "the row that starts with " + excerpt(field.name) +
                                           " looks like a title; put # before it");
            const auto is_numbered = [&](std::size_t later) {
                return width(later) == 3 && number(later, 0) == number(1, 0) + later - 1;
            };
            if (row == 0 && width(0) == 2 && number(1, 0) <= 1 && all_rows(is_numbered, 1))
                refuse("edges after their numbers, which must be removed");
            if (row == 0)
                source_.note("heading", field.at,
                             "read the first row as vertices; if it is a heading, put # before it");
        }
    }

    void refuse_graph6() const {
        const auto is_string = [&](std::size_t vertex) {
            const std::string_view name = names_[vertex].name;
            return name.size() > 1 && is_graph6_line(name) && !names_.is_repeated(vertex);
        };
        const auto is_telling = [&](const SandpileGraph::Edge& edge) {
            return !std::ranges::all_of(names_[edge.from].name, is_letter) ||
                   !std::ranges::all_of(names_[edge.to].name, is_letter);
        };
        if (std::ranges::none_of(edges_, is_telling)) return;
        const std::size_t first = count() > 1 && width(0) < 3 ? 1 : 0;  // it may be a heading
        if (all_rows([&](std::size_t row) { return is_string(edges_[row].from); }, first) ||
            all_rows([&](std::size_t row) { return is_string(edges_[row].to); }, first)) {
            source_.fail(rows_.first_at, "a column holds graph6; give those strings alone, one on each line");
        }
    }

    /// Each row is a vertex and its neighbours, as in NetworkX's adjacency lists.
    void review_lists_with_heads() {
        if (!has_width(3) || count() != names_.size()) return;
        std::vector<char> is_head(count());
        if (!all_rows([&](std::size_t row) { return std::exchange(is_head[edges_[row].from], 1) == 0; })) return;
        SandpileGraph lists;
        for (std::size_t row = 0; row < count(); ++row) {
            const SandpileGraph::Edge& edge = edges_[row];
            if (width(row) > 1) lists.edges.push_back({edge.from, edge.to});
            if (width(row) < 3) continue;
            const std::optional<std::uint32_t> third = names_.find(edge.multiplicity.to_string());
            if (!third || *third == edge.from || *third == edge.to) return;
            lists.edges.push_back({edge.from, *third});
        }
        const std::string what = "a vertex and its neighbours, which are read as '1: 2 3'";
        if (has_width(1) || contains(opening_of(source_.text), "\n# GMT ") || (is_mirrored(lists) && count() > 3))
            refuse(what);
        if (is_mirrored(lists) || has_width(2))
            source_.note("lists", rows_.first_at, "read the rows as edges, and not as " + what);
    }

    /// Row i lists the neighbours of vertex i. METIS has the numbers of vertices and edges above them.
    void review_lists_without_heads() {
        const bool has_sizes = width(0) > 1 && number(0, 0) == count() - 1;
        for (const auto& [skipped, first] : {std::array<std::size_t, 2>{1, 1}, {0, 0}, {0, 1}}) {
            if (skipped == 1 && !has_sizes) continue;
            const std::size_t vertices = count() - skipped;
            SandpileGraph lists;
            const bool fits = all_rows(
                [&, skipped = skipped, first = first](std::size_t row) {
                    for (std::size_t column = 0; column < width(row); ++column) {
                        const std::size_t neighbour = number(row, column) - first;
                        if (neighbour >= vertices || neighbour == row - skipped) return false;
                        lists.edges.push_back({row - skipped, neighbour});
                    }
                    return true;
                },
                skipped);
            if (!fits || !is_mirrored(lists)) continue;
            if (skipped == 1 && 2 * number(0, 1) == lists.edges.size())
                refuse("METIS's lists of neighbours, which are read as '1: 2 3'");
            const std::string what = "the neighbours of each vertex in turn, which are read as '1: 2 3'";
            if (has_width(3) && vertices > 3) refuse(what);
            if (vertices > 3) source_.note("lists", rows_.first_at, "read the rows as edges, and not as " + what);
        }
    }

    void review_row_numbers() {
        const std::size_t first = number(0, 0);
        if (first > 1 || !all_rows([&](std::size_t row) { return width(row) == 3 && number(row, 0) == first + row; })) {
            if (rows_.has_short_heading)
                source_.note("third", rows_.first_at, "read the column with no heading as multiplicities");
            return;
        }
        if (rows_.has_short_heading || rows_.quotes_first_column)
            refuse("edges after their numbers, which must be removed");
        // Paths and cycles count up too.
        const bool is_chain =
            all_rows([&](std::size_t row) { return number(row, 1) == first + row + 1 || row + 1 == count(); });
        if (count() > 3 && !is_chain)
            source_.note("index", rows_.first_at,
                         "read the first column as vertices; remove it if it numbers the rows");
    }

    void note_square() {
        if (count() > 3 || !all_rows([&](std::size_t row) { return width(row) == count(); })) return;
        const bool has_no_loops = all_rows([&](std::size_t row) { return number(row, row) == 0; });
        const bool is_symmetric = all_rows([&](std::size_t row) {
            return all_rows([&](std::size_t column) { return number(row, column) == number(column, row); });
        });
        if (has_no_loops || is_symmetric)
            source_.note("square", nullptr, "read the rows as edges; --format table reads an adjacency matrix");
    }

    void note_size_line() {
        const std::size_t spare = names_.size() - std::min(names_.size(), number(0, 0));
        if (width(0) != 2 || number(0, 1) != count() - 1 || (spare > 2 && width(1) == 2)) return;
        source_.note("size", rows_.first_at,
                     "read the first row as an edge; if it counts the vertices and edges, put # before it");
    }

    const EdgeRows& rows_;
    const NameTable& names_;
    const std::vector<SandpileGraph::Edge>& edges_;
    Source& source_;
    std::vector<std::size_t> values_;
};

}  // namespace

void review_edge_rows(const EdgeRows& rows, const GraphBuilder& builder, Source& source) {
    RowReview(rows, builder, source).run();
}

}  // namespace smith::detail
