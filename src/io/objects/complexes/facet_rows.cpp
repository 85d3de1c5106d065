// Rows of vertices as facets, and the signs by which such rows are something else.
#include <algorithm>
#include <numeric>

#include "io/objects/complexes/complexes.hpp"
#include "io/objects/name_rows.hpp"
#include "io/objects/names.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

/// Renumbers the vertices in the order of their names, if those are all numbers.
void sort_vertices(SimplicialComplex& complex) {
    std::vector<std::string>& names = complex.names;
    if (!std::ranges::all_of(names, is_digits)) return;
    std::vector<std::uint32_t> order(names.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {},
                      [&](std::uint32_t v) { return std::pair(names[v].size(), std::string_view(names[v])); });
    std::vector<std::uint32_t> place(names.size());
    std::vector<std::string> sorted;
    for (const std::uint32_t v : order) {
        place[v] = static_cast<std::uint32_t>(sorted.size());
        sorted.push_back(std::move(names[v]));
    }
    names = std::move(sorted);
    for (OrientedSimplex& facet : complex.facets) {
        for (std::uint32_t& v : facet) v = place[v];
    }
}

/// As "v1 v2 v3", "vertex_0 vertex_1" and pandas's "0 1 2" do.
bool numbers_columns(std::span<const Field> row) {
    std::string_view first = row[0].name;
    const std::string stem(take_while(first, [](char c) { return !is_digit(c); }));
    for (std::size_t i = 0; i < row.size(); ++i) {
        if (row[i].name != stem + std::to_string(i + (first == "0" ? 0 : 1))) return false;
    }
    return row.size() > 1;
}

bool is_prose(std::span<const Field> row) {
    return row.size() > 2 &&
           std::ranges::count_if(row, [](const Field& field) {
               return field.is_bare && field.name.size() > 1 && is_letter(field.name[0]) &&
                      is_one_of(lowercase(field.name), {"the", "of", "and", "is", "are", "with", "this", "that", "for",
                                                        "has", "have", "its", "we", "each"});
           }) > 1;
}

class FacetRows {
public:
    FacetRows(Source& source, bool is_table) : source_(source), table_(source), growth_(source), is_table_(is_table) {}

    void add(std::span<const Field> row) {
        if (is_table_ && first_row_.empty()) {
            first_row_.assign(row.begin(), row.end());
            // pandas and R leave the heading of the rows' numbers empty.
            has_index_ = row.size() > 1 && row[0].name.empty() && numbers_columns(row.subspan(1));
            if (has_index_) return source_.note("heading", row[0].at, "read the first row and column as labels");
        }
        if (has_index_) row = row.subspan(1);
        if (row.empty()) return;
        if (is_table_ && !is_digit(row[0].name.empty() ? '0' : row[0].name[0]) && is_prose(row))
            source_.fail(row[0].at, "the line is a sentence; put # before it, or put vertices of such names in quotes");
        if (first_at_ == nullptr) first_at_ = row[0].at;
        growth_.add(2 * sizeof(OrientedSimplex) + row.size() * sizeof(std::uint32_t));
        OrientedSimplex& facet = facets_.emplace_back();
        facet.reserve(row.size());
        for (const Field& field : row) {
            const std::uint32_t vertex = facet.emplace_back(table_.number(field));
            if (vertex == last_facet_of_.size()) last_facet_of_.push_back(0);
            if (std::exchange(last_facet_of_[vertex], facets_.size()) == facets_.size()) {
                source_.fail(field.at, "the facet has the vertex " + excerpt(field.name) +
                                           " twice; a row holds vertices alone, and no count, number or coordinates");
            }
        }
    }

    SimplicialComplex finish() {
        if (facets_.empty()) source_.fail(nullptr, "the list has no facet");
        table_.review();
        table_.note_spellings();
        const std::size_t headings = is_table_ ? review_table() : 0;
        if (!is_table_) note_cubes();
        note_counts(std::span(facets_).subspan(headings == 0 ? 0 : 1));
        SimplicialComplex complex{std::move(facets_)};
        for (std::size_t v = headings; v < table_.size(); ++v) complex.names.emplace_back(table_[v].name);
        if (headings != 0) {
            complex.facets.erase(complex.facets.begin());
            for (OrientedSimplex& facet : complex.facets) {
                for (std::uint32_t& v : facet) v -= static_cast<std::uint32_t>(headings);
            }
        }
        sort_vertices(complex);
        return complex;
    }

private:
    [[nodiscard]] std::string_view name(std::uint32_t vertex) const { return table_[vertex].name; }
    [[nodiscard]] bool is_value(std::uint32_t vertex, std::size_t value) const {
        return name(vertex) == std::to_string(value);
    }
    template <class Test>
    [[nodiscard]] bool all_facets(Test test, std::size_t first = 0) const {
        return std::all_of(facets_.begin() + static_cast<std::ptrdiff_t>(first), facets_.end(), test);
    }

    /// Returns how many of the first vertices are the headings of columns.
    std::size_t review_table() {
        if (all_facets([](const OrientedSimplex& facet) { return facet.size() == 1; })) review_lone_vertices();
        refuse_marked_rows();
        if (table_.has_only_numbers()) return 0;
        const std::size_t width = facets_[0].size();
        const bool has_heading = table_.is_foreign_row(facets_[0]) && numbers_columns(first_row_) &&
                                 all_facets([&](const OrientedSimplex& facet) { return facet.size() <= width; });
        if (has_heading) source_.note("heading", first_at_, "read the first row as a heading");
        for (std::size_t i = has_heading ? 1 : 0; i < facets_.size(); ++i) review_row(facets_[i], i == 0);
        return has_heading ? width : 0;
    }

    void review_row(const OrientedSimplex& row, bool is_first) {
        const Field& field = table_[row[0]];
        if (table_.is_repeated(row[0]) || facets_.size() == 1 || (row.size() == 1 && !field.is_bare)) return;
        const std::string word = lowercase(field.name);
        const bool is_amid_numbers = is_digits(name(facets_[is_first ? 1 : 0].back()));
        const bool is_keyword =
            is_amid_numbers && is_one_of(word, {"dim", "dimension", "vertices", "facets", "faces", "simplices", "end"});
        const bool is_foreign = table_.is_foreign_row(row);
        const bool may_be_vertices =
            row.size() == 1 ? !is_first || word.size() == 1 : facets_.size() == 2 && word.size() == 1;
        if (is_keyword || (is_foreign && !may_be_vertices)) {
            source_.fail(field.at, "the row that starts with " + excerpt(field.name) +
                                       " looks like a title or a heading; put # before it, or every facet in brackets");
        }
        const bool leads_numbers = is_first && has_letter(word) && is_amid_numbers;
        if (is_foreign || leads_numbers) {
            source_.note(
                "title", field.at,
                "read " + excerpt(field.name) + " as a vertex; if its row is a title or a heading, put # before it");
        }
    }

    void review_lone_vertices() {
        if (facets_.size() == 1 && name(0).size() == 1) return;
        const auto runs_together = [&](const OrientedSimplex& facet) {
            const std::string_view text = name(facet[0]);
            return table_[facet[0]].is_bare && text.size() > 2 &&
                   std::ranges::adjacent_find(text, std::greater_equal()) == text.end();
        };
        const auto is_plain = [&](const OrientedSimplex& facet) {
            return !table_[facet[0]].is_bare || name(facet[0]).find_first_of("-|:/*~?`") == std::string_view::npos;
        };
        if (facets_.size() != table_.size() || !all_facets(is_plain) ||
            (facets_.size() > 2 && all_facets(runs_together))) {
            source_.fail(first_at_,
                         "each line has one word, as in a bitmap or where vertices run together; part the "
                         "vertices of a facet by spaces, or write isolated ones as [[1], [2]]");
        }
        source_.note("lone", first_at_,
                     "read each line as one isolated vertex; part the vertices of a facet by spaces");
    }

    /// Rows that all start with their number, or with a letter that says what they are.
    void refuse_marked_rows() const {
        if (facets_.size() < 3) return;
        const std::size_t width = facets_[0].size();
        std::size_t row = 0;
        if (numbers_columns(first_row_) &&
            all_facets(
                [&](const OrientedSimplex& facet) { return facet.size() == width + 1 && is_value(facet[0], row++); },
                1)) {
            source_.fail(first_at_,
                         "the rows and columns are numbered, as pandas prints them; save the table with to_csv");
        }
        if (is_one_of(name(0), {"f", "e", "v"}) && all_facets([&](const OrientedSimplex& facet) {
                return facet.size() > 2 && !is_digits(name(facet[0])) && name(facet[0]).size() == 1 &&
                       std::all_of(facet.begin() + 1, facet.end(), [&](std::uint32_t v) { return is_digits(name(v)); });
            })) {
            source_.fail(
                first_at_,
                "each row starts with a letter, as in OBJ and DIMACS; remove those, or put every facet in brackets");
        }
    }

    /// CHomP names a cube by a corner, one on each line.
    void note_cubes() {
        const std::string_view text = from_first_content(source_.text);
        const std::string_view opening = opening_of(text);
        if (facets_.size() > 1 && table_.has_only_numbers() && text.starts_with('(') && text.data() + 1 == first_at_ &&
            (contains(opening, ")\n(") || contains(opening, ")\r\n(")) &&
            all_facets([&](const OrientedSimplex& facet) { return facet.size() == facets_[0].size(); })) {
            source_.note("cubes", first_at_,
                         "read each line as a simplex, and not as the corner of one of CHomP's cubes");
        }
    }

    void note_counts(std::span<const OrientedSimplex> facets) {
        if (facets.size() < 3) return;
        const OrientedSimplex& first = facets[0];
        const std::size_t width = facets[1].size();
        const auto is_count = [&](std::uint32_t v) { return is_value(v, facets.size() - 1); };
        // The row's own numbers may have been counted as vertices.
        const auto counts_vertices = [&](std::uint32_t v) {
            const auto is_new = [&](std::uint32_t other) { return !table_.is_repeated(other); };
            return is_value(v, table_.size() - static_cast<std::size_t>(std::ranges::count_if(first, is_new)));
        };
        const auto is_size = [&](std::uint32_t v) {
            return is_count(v) || counts_vertices(v) || is_value(v, width) || is_value(v, width - 1);
        };
        const bool is_pair_of_counts =
            first.size() == 2 &&
            (is_count(first[0]) ? is_value(first[1], width) : is_count(first[1]) && counts_vertices(first[0]));
        const bool stands_out =
            first.size() != width &&
            std::all_of(facets.begin() + 1, facets.end(), [&](auto& facet) { return facet.size() == width; });
        if (is_table_ && first.size() <= 3 && std::ranges::all_of(first, is_size) &&
            (stands_out || is_pair_of_counts || (first.size() == 1 && is_count(first[0])))) {
            source_.note("size", first_at_,
                         "read the first row as a facet; if it is a count or the size of the list, put # before it");
        }
        if (std::ranges::all_of(facets,
                                [&](auto& facet) { return facet.size() > 2 && is_value(facet[0], facet.size() - 1); }))
            source_.note("count", first_at_,
                         "read the first number of each row as a vertex; remove it if it is a count");
        if (const std::optional<std::uint32_t> padding = table_.find("-1");
            padding && !table_.find("-2") && std::ranges::all_of(facets, [&](auto& facet) {
                return std::find(facet.begin(), facet.end() - 1, *padding) == facet.end() - 1;
            })) {
            source_.note("padding", table_[*padding].at, "read -1 as a vertex; remove it if it pads short rows");
        }
    }

    Source& source_;
    NameTable table_;
    Growth growth_;
    bool is_table_;
    bool has_index_ = false;
    std::vector<Field> first_row_;
    const char* first_at_ = nullptr;
    std::vector<OrientedSimplex> facets_;
    std::vector<std::size_t> last_facet_of_;
};

}  // namespace

SimplicialComplex read_facet_rows(std::string_view text, FieldReader& reader, Source& source) {
    FacetRows rows(source, !has_listed_rows(text, Neighbours::rows));
    read_name_rows(text, Neighbours::rows, reader, source, [&](std::span<const Field> row) { rows.add(row); });
    return rows.finish();
}

void review_facets(const SimplicialComplex& complex, Source& source) {
    FacetRows rows(source, false);
    std::vector<Field> row;
    for (const OrientedSimplex& facet : complex.facets) {
        row.clear();
        for (const std::uint32_t vertex : facet) row.push_back({complex.names[vertex], nullptr, false});
        source.context.poll();
        rows.add(row);
    }
    rows.finish();
}

}  // namespace smith::detail
