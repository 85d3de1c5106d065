// Splits a table into titles and rows, and refuses rows that do not look alike.
#include <algorithm>

#include "io/source/limits.hpp"
#include "io/source/number.hpp"
#include "io/source/text.hpp"
#include "io/table/table.hpp"

namespace smith::detail {
namespace {

bool have_same_labels(const TableLine& a, const TableLine& b) {
    return a.has_left_label == b.has_left_label && a.has_right_label == b.has_right_label;
}

bool starts_with_quoted_index(std::string_view line) {
    constexpr std::size_t most_digits = 9;
    const std::optional<Captures> index = line.starts_with('"') ? take_pattern(line, "\"#\"") : std::nullopt;
    return index && (*index)[0].size() <= most_digits && (*index)[0].front() != '0' && !contains(line, '"');
}

class TableScanner {
public:
    TableScanner(ScannedTable& table, Source& source) : table_(table), source_(source) {}

    /// Returns the text from the first row on.
    std::string_view skip_titles() {
        const std::vector<std::string_view> texts = first_lines();
        std::string_view text = source_.text;
        const std::optional<char> stated = table_.is_from_cells ? '\t' : take_stated_separator(text);
        table_.delimiter = stated && contains(",;\t", *stated) ? *stated : detect_delimiter(texts, source_);
        if (!source_.format && table_.delimiter == ',' &&
            std::all_of(texts.begin(), texts.end(), [](auto line) { return is_grouped(trimmed(line), ','); })) {
            source_.note("groups", texts[0].data(),
                         "read the commas as separating entries; --format table takes them for thousands");
        }
        const auto peek = [&](std::size_t i) {
            const TableLine line = scan(texts[i]);
            table_.values.clear();
            return line;
        };
        std::optional<TableLine> last;
        for (std::size_t i = 0; i < texts.size(); ++i) {
            const TableLine line = peek(i);
            if (line.labels != 0 && !last) last = peek(texts.size() - 1);
            const bool is_row = line.labels == 0 || (line.numbers != 0 && !line.has_inner_label &&
                                                     have_same_labels(line, *last) && !is_lone_labelled(texts, i));
            if (is_row && line.cells() != 0) return {texts[i].data(), end_of(source_.text)};
            table_.titles.push_back(line);
        }
        refuse_text(table_.titles.back(), table_.delimiter, source_);
    }

    void read_rows(std::string_view rest) {
        const std::size_t most = rest.size() / 2 + 1;
        const char* expected = nullptr;
        for (std::string_view text; !(text = take_table_line(rest)).empty(); ++table_.rows) {
            if (table_.rows == 2) reserve_for(rest.size(), most);
            source_.require_memory(table_.values.size() + text.size() / 2, sizeof(Integer));
            const TableLine line = scan(text);
            if (table_.rows == 0) table_.first = line;
            if (table_.rows <= 1) table_.second = line;
            check_row(line);
            if (!table_.uneven && (line.numbers != table_.second.numbers || line.indent != table_.second.indent)) {
                table_.uneven = line;
            }
            if (table_.rows != 0) table_.gaps.add_row(text.data() != expected, text.data());
            expected = rest.data();
            table_.has_quoted_index =
                table_.has_quoted_index && !table_.is_from_cells && starts_with_quoted_index(text);
            table_.has_enclosed_index = table_.has_enclosed_index && text.starts_with('(');
        }
        if (const TableLine& second = table_.second; second.labels != 0) {
            source_.note("labels", second.text.data(),
                         "read " + excerpt(second.first_label) + " and its like as labels");
        }
    }

private:
    TableLine scan(std::string_view line) {
        // A size line keeps its space above rows with any delimiter. pandas's header starts with one.
        std::string_view tokens = line;
        const bool is_size = table_.values.empty() && is_digits(take_token(tokens)) && is_digits(take_token(tokens)) &&
                             trimmed(tokens).empty() && !table_.is_from_cells && !line.starts_with("\t0\t1");
        return scan_line(line, is_size ? ' ' : table_.delimiter, source_, table_.values);
    }

    /// As many as could be titles, and one more.
    [[nodiscard]] std::vector<std::string_view> first_lines() const {
        constexpr std::size_t longer_than_any_title = 100'000;
        std::string_view rest = source_.text;
        std::vector<std::string_view> texts;
        for (std::string_view line; texts.size() <= limits::title_lines && !(line = take_table_line(rest)).empty();) {
            if (!texts.empty() || lowercase(line.substr(0, 4)) != "sep=") texts.push_back(line);
            if (line.size() > longer_than_any_title && texts.size() > 3) break;
        }
        if (texts.empty()) source_.fail(nullptr, "the file holds no matrix");
        return texts;
    }

    /// One labelled line is more likely a sentence or a damaged row than a matrix, unless it has a heading.
    static bool is_lone_labelled(std::span<const std::string_view> texts, std::size_t i) {
        return i + 1 == texts.size() && (i == 0 || has_digit(texts[i - 1]));
    }

    /// Guesses the size from the second line, which saves copying as the entries grow.
    void reserve_for(std::size_t bytes_left, std::size_t most) {
        const std::size_t lines = bytes_left / (table_.second.text.size() + 1) + 3;
        constexpr std::size_t harmless = 4'000'000;
        table_.values.reserve(std::min({most, harmless, lines * table_.second.numbers * 5 / 4}));
    }

    void check_row(const TableLine& line) {
        const TableLine& above = table_.rows == 1 ? table_.first : table_.second;
        // Numbers may label the columns above rows that have names.
        const bool follows_labels = table_.rows == 1 && above.labels == 0 && above.numbers == line.numbers &&
                                    line.has_left_label && !line.has_right_label;
        if (line.has_inner_label || line.cells() == line.labels || !(follows_labels || have_same_labels(line, above))) {
            refuse_text(line.labels != 0 ? line : above, table_.delimiter, source_);
        }
        if (line.malformed != 0) refuse_cell(line.first_malformed, table_.delimiter, source_);
        if (line.has_gap) source_.fail(line.text.data(), "a cell is empty");
        if (line.labels != 0) refuse_totals(line.first_label, source_);
        const bool has_heading = !table_.titles.empty()
                                     ? table_.titles.back().cells() + 1 >= line.cells() &&
                                           table_.titles.back().indent + table_.titles.back().cells() > 1
                                     : table_.first.labels == 0;
        if (line.labels != 0 && !has_heading) refuse_formula(line.first_label, source_);
        if (!line.padded.empty() && !contains(line.padded, ',')) source_.integer(line.padded);
        if (!line.enclosed.empty())
            source_.note("enclosed", line.text.data(), "read " + excerpt(line.enclosed) + " as negative");
        if (!line.remark.empty() && !line.remark.starts_with('#') && has_digit(line.remark) &&
            !has_letter(line.remark)) {
            source_.note("remark", line.text.data(), "skipped " + excerpt(line.remark) + " as a comment");
        }
        if (line.stray_group.empty() || source_.format) return;
        if (table_.delimiter == ',') {
            source_.fail(line.text.data(), "the comma before " + excerpt(line.stray_group) +
                                               " could mark thousands; --format csv takes it as separating entries, "
                                               "and --format table as marking thousands");
        }
        source_.note("stray", line.text.data(), "read " + excerpt(line.stray_group) + " as an entry, not as thousands");
    }

    ScannedTable& table_;
    Source& source_;
};

}  // namespace

ScannedTable scan_table(Source& source, bool is_from_cells) {
    ScannedTable table;
    table.is_from_cells = is_from_cells;
    TableScanner scanner(table, source);
    scanner.read_rows(scanner.skip_titles());
    return table;
}

void refuse_text(const TableLine& line, char delimiter, const Source& source) {
    if (contains(line.text, " matrix over ")) {
        source.fail(line.text.data(), "this is Sage's summary of a matrix; print A.str() instead");
    }
    if (line.malformed != 0 && line.labels <= 1) refuse_cell(line.first_malformed, delimiter, source);
    source.fail(line.text.data(), complaint(line.first_label, Spelling::text));
}

}  // namespace smith::detail
