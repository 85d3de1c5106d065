// Lists of edges: two vertices and perhaps a multiplicity in each row, or the columns that a heading names.
#include <algorithm>

#include "io/objects/graphs/edge_columns.hpp"
#include "io/objects/graphs/edge_lookalikes.hpp"
#include "io/objects/graphs/graphs.hpp"
#include "io/objects/name_rows.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

class EdgeRowReader {
public:
    EdgeRowReader(GraphBuilder& builder, Source& source, bool is_table) : builder_(builder), source_(source) {
        rows_.is_table = is_table;
    }

    /// SNAP and others name the columns in a comment, which binds only if it fits the rows.
    void offer_heading(std::string_view comment) {
        const auto separates = [](char c) { return is_space(c) || c == ',' || c == ';'; };
        while (take_while(comment, separates), !comment.empty()) {
            const std::string_view word = take_while(comment, [&](char c) { return !separates(c); });
            heading_.push_back({word, word.data()});
        }
    }

    void add(std::span<const Field> row) {
        if (std::exchange(is_first_row_, false) && take_heading(row)) return;
        if (rows_.first_at == nullptr) begin_rows(row);
        if (row.size() == 1) return add_vertex(row[0]);
        has_edge_ = true;
        if (columns_.empty()) return add_edge(row);
        add_by_columns(row);
    }

    void finish() {
        if (!has_edge_) {
            source_.fail(rows_.first_at,
                         "the list has no edge, which is two vertices in one row; --format table reads "
                         "an adjacency matrix, with spaces between its entries");
        }
        builder_.names.review();
        if (columns_.empty()) {
            review_edge_rows(rows_, builder_, source_);
            std::size_t row = 0;
            std::erase_if(builder_.graph.edges, [&](const SandpileGraph::Edge&) { return rows_.widths[row++] == 1; });
        }
        note_if_mirrored(builder_.graph, source_);
    }

private:
    bool take_heading(std::span<const Field> row) {
        if (const std::optional<std::vector<EdgeColumn>> columns = edge_columns(row)) {
            source_.note("heading", row[0].at, "read the first row as a heading");
            heading_.assign(row.begin(), row.end());
            columns_ = *columns;
            return true;
        }
        if (heading_.size() > 2 && heading_.size() == row.size() && !has_arrow(row))
            columns_ = edge_columns(heading_).value_or(columns_);
        return false;
    }

    void begin_rows(std::span<const Field> row) {
        rows_.first_at = row[0].at;
        rows_.quotes_first_column = rows_.is_table && row.size() > 1 && row[0].is_quoted() && row[1].is_bare;
        if (columns_.empty()) return;
        // R and pandas give the numbers of the rows no heading, and set the others off.
        const char* start = heading_[0].at;
        const bool is_set_off = heading_[0].is_quoted() ? row[0].is_quoted() && is_digits(row[0].name) &&
                                                              *(row[1 % row.size()].at - 1) == ' '
                                                        : start != source_.text.data() && contains(" \t", *(start - 1));
        if (rows_.is_table && row.size() == columns_.size() + 1 && is_set_off && row[0].name.size() == 1 &&
            contains("01", row[0].name)) {
            columns_.insert(columns_.begin(), EdgeColumn::label);
            heading_.insert(heading_.begin(), Field{});
        }
        for (std::size_t i = 0; i < columns_.size(); ++i) {
            if (columns_[i] == EdgeColumn::label && !heading_[i].name.empty())
                source_.note("column", heading_[i].at, "left out the column " + excerpt(heading_[i].name));
        }
        if (std::ranges::count(columns_, EdgeColumn::multiplicity) > 1)
            source_.fail(start, "several columns could hold the multiplicities");
        if (columns_ == std::vector{EdgeColumn::from, EdgeColumn::to} && row.size() > 2) {
            rows_.has_short_heading = true;
            columns_.clear();
        }
    }

    void add_vertex(const Field& field) {
        if (field.is_bare && field.name.find_first_of("-:|", 1) != std::string_view::npos) {
            source_.fail(field.at, excerpt(field.name) + " is alone in its row: part the ends of an edge by a space, " +
                                       "or quote the name of an isolated vertex");
        }
        const std::uint32_t vertex = builder_.vertex(field);
        if (!columns_.empty()) return;
        builder_.add_edge(vertex, vertex);
        rows_.widths.push_back(1);
    }

    static bool has_arrow(std::span<const Field> row) {
        return row.size() > 2 && row[1].is_bare && is_one_of(row[1].name, {"-", "--", "->"});
    }

    void add_edge(std::span<const Field> row) {
        const bool is_directed = builder_.graph.directed;
        if (has_arrow(row) && is_directed != (row[1].name == "->")) {
            source_.fail(row[1].at,
                         excerpt(row[1].name) + (is_directed ? " is no arc, but the graph is directed"
                                                             : " is an arc; --directed takes edges one way"));
        }
        rows_.has_arrows = rows_.has_arrows || has_arrow(row);
        const std::span<const Field> rest = row.subspan(has_arrow(row) ? 2 : 1);
        if (rest.size() > 2) {
            source_.fail(row[0].at, "the row has " + entries_text(row.size()) +
                                        ", but an edge is two vertices and perhaps a multiplicity; --format table "
                                        "reads an adjacency matrix, and lists of neighbours are read as '1: 2 3'");
        }
        if (!rest[0].is_bare && (rest[0].name == "{}" || rest[0].name.starts_with("{'"))) {
            source_.fail(rest[0].at,
                         "attributes follow one vertex, as in NetworkX's multiline adjacency list; use write_edgelist");
        }
        const std::uint32_t from = builder_.vertex(row[0]);
        const std::uint32_t to = builder_.vertex(rest[0]);
        builder_.add_edge(from, to, rest.size() == 2 ? multiplicity_in(rest[1], source_) : 1);
        rows_.widths.push_back(static_cast<std::uint8_t>(1 + rest.size()));
    }

    void add_by_columns(std::span<const Field> row) {
        const bool has_plain_heading =
            columns_[0] == EdgeColumn::from && columns_[1] == EdgeColumn::to && columns_.size() == 2;
        if (row.size() > columns_.size() + (has_plain_heading ? 1 : 0))
            source_.fail(row[0].at, "the row has " + entries_text(row.size()) + ", but the heading has " +
                                        std::to_string(columns_.size()));
        std::array<std::uint32_t, 2> ends{};
        Integer multiplicity = 1;
        for (std::size_t i = 0; i < std::max(columns_.size(), row.size()); ++i) {
            const Field cell = i < row.size() ? row[i] : Field{{}, row[0].at};
            const EdgeColumn column = i < columns_.size() ? columns_[i] : EdgeColumn::multiplicity;
            if (column == EdgeColumn::from || column == EdgeColumn::to)
                ends[column == EdgeColumn::to ? 1 : 0] = builder_.vertex(cell);
            if (cell.name.empty() && column == EdgeColumn::multiplicity)
                source_.note("empty", row[0].at, "read an empty multiplicity as 1");
            if (cell.name.empty()) continue;
            if (column == EdgeColumn::multiplicity) multiplicity = multiplicity_in(cell, source_);
            if (column == EdgeColumn::direction && heed_direction(cell)) continue;
            if (column == EdgeColumn::direction || column == EdgeColumn::unknown) {
                source_.fail(heading_[i].at,
                             "the column " + excerpt(heading_[i].name) +
                                 " is not read; remove it, or head it 'weight' if it holds multiplicities");
            }
        }
        builder_.add_edge(ends[0], ends[1], std::move(multiplicity));
    }

    bool heed_direction(const Field& cell) {
        const std::string word = lowercase(cell.name);
        if (word != "directed" && word != "undirected") return false;
        if (builder_.has_stated_direction() && builder_.graph.directed != (word == "directed"))
            source_.fail(cell.at, "the graph has both directed and undirected edges");
        builder_.state_direction(word == "directed", cell.name, cell.at);
        return true;
    }

    GraphBuilder& builder_;
    Source& source_;
    EdgeRows rows_;
    std::vector<Field> heading_;
    /// Empty without a heading.
    std::vector<EdgeColumn> columns_;
    bool is_first_row_ = true;
    bool has_edge_ = false;
};

}  // namespace

void read_edge_rows(std::string_view text, GraphBuilder& builder, FieldReader& reader, Source& source) {
    const bool is_table = !has_listed_rows(text, Neighbours::names);
    EdgeRowReader rows(builder, source, is_table);
    if (is_table) rows.offer_heading(comment_above_rows(text));
    read_name_rows(text, Neighbours::names, reader, source, [&](std::span<const Field> row) { rows.add(row); });
    rows.finish();
}

}  // namespace smith::detail
