// A table with no size line: which of its numbers label rows or columns, and which of its titles could be rows.
#include <algorithm>
#include <tuple>

#include "io/source/number.hpp"
#include "io/source/text.hpp"
#include "io/table/table.hpp"

namespace smith::detail {
namespace {

/// Whether values[start], values[start + step], ... count up from 0 or 1.
bool counts_up(const std::vector<Integer>& values, std::size_t start, std::size_t step, std::size_t count) {
    if (count == 0 || (values[start] != 0 && values[start] != 1)) return false;
    for (std::size_t i = 1; i < count; ++i) {
        if (values[start + i * step] != values[start] + i) return false;
    }
    return true;
}

/// V1 V2 ... or X1 X2 ..., the names that R gives to columns, in quotes or not.
bool has_names_of_r(std::string_view heading) {
    const auto separates = [](char c) { return is_space(c) || contains("\",;", c); };
    while (take_while(heading, separates), !heading.empty()) {
        if (!take_pattern(heading, "V#") && !take_pattern(heading, "X#")) return false;
    }
    return true;
}

/// Whether the file shows that the first number of each row is its label.
bool has_marked_index(const ScannedTable& table) {
    const TableLine& row = table.second;
    if (row.has_left_label || row.numbers < 2) return false;
    if (table.titles.empty()) return table.has_quoted_index;
    const TableLine& heading = table.titles.back();
    if (heading.cells() + 1 != row.cells()) return table.has_quoted_index && heading.cells() != row.cells();
    return heading.indent == row.indent + 1 || table.has_quoted_index || has_names_of_r(heading.text);
}

/// The same, or it is likely. Notes the cases that are left in doubt.
bool has_index(const ScannedTable& table, Source& source) {
    if (has_marked_index(table)) return true;
    const TableLine& row = table.second;
    if (table.titles.empty() || row.has_left_label || row.numbers < 2) return false;
    const TableLine& heading = table.titles.back();
    const bool is_one_short = heading.cells() + 1 == row.cells();
    const bool is_set_off = is_one_short && contains(" \"", heading.text.front());
    const bool counts = table.rows > 1 && counts_up(table.values, 0, row.numbers, table.rows);
    if (is_set_off && counts) return true;
    const bool is_name = trimmed(heading.text).ends_with('=') || trimmed(heading.text).ends_with(':');
    const bool may_be_labels =
        table.values[0] >= 0 && !is_name && (is_set_off || (is_one_short && heading.cells() > 1));
    if (may_be_labels || (table.has_quoted_index && table.rows > 1) ||
        (counts && (is_one_short || heading.cells() == row.cells()))) {
        source.note("index", table.first.text.data(),
                    "read the first column as entries; remove it if it numbers the rows");
    }
    return false;
}

/// (1), (2), ... down the first column would be read as -1, -2, ...
void refuse_enclosed_index(const ScannedTable& table, std::size_t cols, const Source& source) {
    if (!table.has_enclosed_index || table.second.has_left_label) return;
    for (std::size_t i = 0; i < table.rows; ++i) {
        if (table.values[i * cols] + i != -1) return;
    }
    source.fail(table.first.text.data(), "'(1)' could be -1 or the number of the row; write -1, or remove the column");
}

void note_other_readings(const ScannedTable& table, std::size_t cols, bool has_header, Source& source) {
    const char* at = table.first.text.data();
    const std::vector<Integer>& values = table.values;
    const bool is_delimited = table.delimiter != ' ' && cols > 1;
    if (is_delimited && !table.titles.empty() && table.titles.back().cells() > table.second.cells()) {
        source.note("columns", table.titles.back().text.data(), "left out columns that have a label but no entries");
    }
    const bool may_be_header =
        !has_header && !has_column_names(table) && values.size() > 1 && counts_up(values, 0, 1, cols);
    if (may_be_header && (values[0] == 0 || (is_delimited && table.rows == cols + 1))) {
        source.note("header", at,
                    "read this line as a row; remove it if it numbers the columns, as pandas's header does");
    }
    if (source.format || table.is_from_cells || cols != 3 || table.rows <= 3) return;
    bool is_sorted = true, counts_from_one = true;
    for (std::size_t i = 0; i < table.rows; ++i) {
        if (values[3 * i] < 0 || values[3 * i + 1] < 0) return;
        counts_from_one = counts_from_one && values[3 * i] != 0 && values[3 * i + 1] != 0;
        is_sorted = is_sorted && (i == 0 || std::tie(values[3 * i - 3], values[3 * i - 2]) <
                                                std::tie(values[3 * i], values[3 * i + 1]));
    }
    if (!counts_from_one && !is_sorted) return;
    source.note("triples", at,
                values[2] == table.rows - 1
                    ? "read a table of three columns; --format mtx reads 'rows cols count' and then triples"
                    : "read a table of three columns; --format triples reads lines of 'row column value', from 1");
}

/// A heading such as "row,col,value" says that the lines are no rows of the matrix.
void refuse_list_heading(const ScannedTable& table, const Source& source) {
    if (source.format || table.titles.empty()) return;
    const std::string_view heading = table.titles.back().text;
    std::string words;
    for (const char c : lowercase(heading)) {
        if (is_letter(c) || !(words.empty() || words.ends_with(' '))) words += is_letter(c) ? c : ' ';
    }
    words += ' ';
    const auto starts_as = [&](std::initializer_list<std::string_view> starts) {
        return table.second.numbers <= 4 &&
               std::ranges::any_of(starts, [&](std::string_view start) { return words.starts_with(start); });
    };
    if (starts_as(
            {"row col", "rows col", "row index col", "i j v", "i j x ", "i j a ", "i j entry", "i j data", "r c v"}) &&
        table.second.numbers > 2) {
        source.fail(heading.data(),
                    "the heading says that each line is a row, a column and a value; --format triples reads "
                    "those, counted from 1, and --format table reads the lines as rows");
    }
    if (starts_as({"source target ", "from to ", "src dst "}))
        source.fail(heading.data(),
                    "the heading says that the lines are edges, which 'smith sandpile' reads; --format table reads "
                    "them as rows");
}

[[noreturn]] void refuse_uneven(const TableLine& line, const TableLine& above, const Source& source) {
    if (line.indent != above.indent) source.fail(line.text.data(), "a cell is empty, here or in the row above");
    source.fail(line.text.data(), "the row has " + entries_text(line.numbers) + ", but the one above has " +
                                      std::to_string(above.numbers));
}

/// A line of dashes could be a row of zeros as accountants write them, or the units under a heading.
bool is_row_of_dashes(const TableLine& title, std::size_t cols) {
    return title.cells() == cols && consists_of(title.text, "-,;\" \t\r");
}

/// As "2x" and "-3i" do.
bool starts_as_number(std::string_view text) {
    take_while(text, [](char c) { return is_space(c) || c == '-'; });
    return !text.empty() && is_digit(text.front());
}

}  // namespace

bool has_column_names(const ScannedTable& table) {
    return has_marked_index(table) || (!table.titles.empty() && table.titles.back().cells() == table.first.cells() &&
                                       has_names_of_r(table.titles.back().text));
}

bool has_numbered_columns(const ScannedTable& table) {
    const TableLine& first = table.first;
    const TableLine& second = table.second;
    const bool has_corner =
        table.delimiter == ' ' ? is_space(first.text.front()) || first.indent == 1 : first.indent == second.indent + 1;
    if (!has_corner || table.uneven || second.labels != 0 || first.numbers + 1 != second.numbers ||
        !counts_up(table.values, 0, 1, first.numbers)) {
        return false;
    }
    // A lone 1 is as likely to be what is left of a row.
    return table.values[0] == 0 || first.numbers > 1 || counts_up(table.values, 1, second.numbers, table.rows - 1);
}

void check_titles(const ScannedTable& table, std::size_t cols, Source& source) {
    const TableLine& row = table.second;
    for (const TableLine& title : table.titles) {
        const std::size_t numeric = title.numbers + title.malformed;
        const bool is_dashes = is_row_of_dashes(title, cols);
        if (numeric == 0 && !is_dashes && !(starts_as_number(title.text) && title.cells() == cols)) continue;
        const bool is_row_sized = title.cells() == row.cells() && numeric + row.labels >= title.labels;
        const bool holds_row = cols > 1 && longest_run_of_numbers(title.text) >= cols;
        const bool is_sentence =
            title.has_left_label && title.labels > numeric + row.labels && !is_row_sized && !holds_row;
        const bool is_caption = numeric == 1 && is_one_of(title.first_label, {"Table", "Matrix", "Example", "Sheet"});
        const bool is_size = source.stated_size && source.stated_size->at == trimmed(title.text).data() && !holds_row &&
                             (title.labels > 1 || !is_row_sized);
        if (is_size && source.stated_size->is_binding) continue;
        if (((numeric >= cols || is_row_sized) && !is_sentence && !is_caption) ||
            (is_dashes && table.titles.size() == 1)) {
            source.fail(title.text.data(),
                        complaint(title.first_label, Spelling::text) + "; if this line is a title, start it with #");
        }
        source.note("title", title.text.data(), "skipped " + excerpt(trimmed(title.text)) + " as a title");
    }
}

Matrix as_table(ScannedTable& table, Source& source) {
    const TableLine& first = table.first;
    const TableLine& second = table.second;
    std::size_t cols = second.numbers;
    const bool is_numbered = has_numbered_columns(table);
    // pandas writes ",0,1,2" alone for a matrix with no rows.
    const bool is_header_alone = table.rows == 1 && first.indent == 1 && first.labels == 0 && table.titles.empty() &&
                                 table.values[0] == 0 && counts_up(table.values, 0, 1, cols);
    const bool has_header = is_numbered || is_header_alone || (first.labels == 0 && second.labels != 0);
    if (has_header) {
        source.note("header", first.text.data(), "read this line's numbers as column labels");
        table.values.erase(table.values.begin(), table.values.begin() + static_cast<std::ptrdiff_t>(first.numbers));
        if (--table.rows == 0) return {0, cols};
    } else if (first.numbers != cols || first.indent != second.indent) {
        refuse_uneven(second, first, source);
    }
    if (table.uneven) refuse_uneven(*table.uneven, second, source);
    check_titles(table, cols, source);
    refuse_list_heading(table, source);
    refuse_enclosed_index(table, cols, source);
    table.gaps.note(source);
    // pandas writes "" above the labels of rows with no entries.
    const bool is_index_alone = cols == 1 && (source.text.starts_with("\"\"\n") || source.text.starts_with("\"\"\r"));
    if (is_numbered || is_index_alone || has_index(table, source)) {
        source.note("index", (has_header ? second : first).text.data(), "read the first column as row labels");
        std::size_t index = 0;
        std::erase_if(table.values, [&](const Integer&) { return index++ % cols == 0; });
        --cols;
    } else {
        note_other_readings(table, cols, has_header, source);
    }
    return {table.rows, cols, std::move(table.values)};
}

}  // namespace smith::detail
