// The plain format in any layout: decides whether a table's first two numbers are its size.
#include <algorithm>

#include "base/fmpz.hpp"
#include "io/source/text.hpp"
#include "io/table/table.hpp"

namespace smith::detail {
namespace {

bool is_rectangle(const ScannedTable& table) { return !table.uneven && table.first.numbers == table.second.numbers; }

bool may_have_size_line(const ScannedTable& table, const Source& source) {
    if (source.format == Format::table || source.format == Format::csv) return false;
    if (table.first.indent > table.second.indent || (!source.format && has_column_names(table))) return false;
    if (!source.format && is_rectangle(table) && trimmed(table.first.text).starts_with('|')) return false;
    const std::optional<StatedSize>& stated = source.stated_size;
    const bool is_stated_table =
        stated && stated->is_binding && stated->rows == table.rows && stated->cols == table.first.numbers;
    return table.first.labels == 0 && table.second.labels == 0 && table.first.numbers >= 2 && table.values[0] >= 0 &&
           table.values[1] >= 0 && !is_stated_table;
}

/// FLINT prints one line: "rows cols", two spaces, and the entries between single spaces.
bool is_flint_line(const ScannedTable& table) {
    if (table.rows != 1 || !is_small(table.values[0]) || !is_small(table.values[1])) return false;
    return trimmed(table.first.text)
        .starts_with(table.values[0].to_string() + " " + table.values[1].to_string() + "  ");
}

/// Decides between the two readings of a text whose lines all have as many numbers, and says so.
bool is_size_line_of_rectangle(const ScannedTable& table, bool fits, Source& source) {
    const char* at = table.first.text.data();
    const std::vector<Integer>& values = table.values;
    const bool is_spaced = table.delimiter == ' ';
    // numpy.savetxt's floats and what MATLAB displays under "A =" are never a size.
    const auto names_display = [](const TableLine& title) { return trimmed(title.text).ends_with('='); };
    if (contains(table.first.text, '.') || std::any_of(table.titles.begin(), table.titles.end(), names_display))
        return false;
    if (fits && is_spaced) {
        if (values.size() > 2 || source.column_length == 2) {
            source.note("size", at, "read the first two numbers as the size; --format table reads them as entries");
        }
        return true;
    }
    // A plain file that was cut off looks like a table too, and must be refused.
    const bool stops_in_first_row = table.rows == 2 && values[0] == values[1] && !source.text.ends_with('\n');
    if (is_spaced && values[0] >= table.rows && (values[1] == 2 || table.rows == 1 || stops_in_first_row)) return true;
    if (fits || is_spaced) source.note("size", at, "read the first line as a row; --format plain reads it as the size");
    return false;
}

/// The size line vouches for the entries, unless it may be a row itself and a title the row above it.
void check_titles_of_plain(const ScannedTable& table, Source& source) {
    if (!is_rectangle(table) || source.format) return;
    for (const TableLine& title : table.titles) {
        if (longest_run_of_numbers(title.text) >= table.first.numbers)
            return check_titles(table, table.first.numbers, source);
        if (title.numbers + title.malformed != 0)
            source.note("title", title.text.data(), "skipped " + excerpt(trimmed(title.text)) + " as a title");
    }
}

}  // namespace

std::optional<Matrix> as_plain(ScannedTable& table, Source& source) {
    if (!may_have_size_line(table, source)) return std::nullopt;
    const TableLine& first = table.first;
    const TableLine& second = table.second;
    const char* at = first.text.data();
    const std::size_t count = table.values.size() - 2;
    const bool fits = table.values[0] * table.values[1] == count;
    if (!source.format && !is_flint_line(table)) {
        if (first.numbers > 2 && (!fits || table.delimiter != ' ' || (is_rectangle(table) && table.rows > 1)))
            return std::nullopt;
        if (is_rectangle(table) && !is_size_line_of_rectangle(table, fits, source)) return std::nullopt;
        if (!fits && has_numbered_columns(table)) return std::nullopt;
    }
    const std::size_t rows = source.dimension(table.values[0], at);
    const std::size_t cols = source.dimension(table.values[1], at);
    const bool is_by_rows =
        first.numbers == 2 && table.rows > 1 && (!fits || (!source.format && table.rows - 1 == rows));
    if (is_by_rows && (table.uneven || (!fits && second.numbers != cols))) {
        const TableLine& odd = second.numbers != cols ? second : *table.uneven;
        source.fail(odd.text.data(), "the row has " + entries_text(odd.numbers) + ", but the size line says " +
                                         dimensions_text(rows, cols));
    }
    if (!fits) {
        const std::string cause = "it has " + entries_text(count) + " for a " + dimensions_text(rows, cols) +
                                  " matrix" +
                                  (is_rectangle(table) ? "; --format table reads the first line as a row" : "");
        if (count < rows * cols) source.fail_cut_off(cause);
        source.fail(at, "the file is longer than its size line says: " + cause);
    }
    check_titles_of_plain(table, source);
    table.values.erase(table.values.begin(), table.values.begin() + 2);
    return Matrix(rows, cols, std::move(table.values));
}

}  // namespace smith::detail
