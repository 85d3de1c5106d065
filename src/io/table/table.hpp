// Text whose rows are lines: plain in any layout, and tables with no size line. Scanning finds the delimiter and the
// end of the titles, and makes sure that all later lines look alike. Only then is the first of those judged to be a
// size line, column labels or entries.
#pragma once

#include <optional>
#include <vector>

#include "io/matrix/remarks.hpp"
#include "io/table/cells.hpp"

namespace smith::detail {

struct ScannedTable {
    char delimiter = ' ';
    /// Whether the text was made from cells, and so is no other format.
    bool is_from_cells = false;
    std::vector<TableLine> titles;
    std::vector<Integer> values;
    /// The lines after the titles, of which the second sets the pattern; it is the first if there is only one.
    std::size_t rows = 0;
    TableLine first, second;
    /// The first later line that breaks the pattern.
    std::optional<TableLine> uneven;
    RowGaps gaps;
    /// Whether every row starts with a number in quotes, and has no other.
    bool has_quoted_index = true;
    /// Whether every row starts with a number in parentheses.
    bool has_enclosed_index = true;
};

ScannedTable scan_table(Source& source, bool is_from_cells);
/// Fails with the reason why a line of text is no row.
[[noreturn]] void refuse_text(const TableLine& line, char delimiter, const Source& source);

/// Fails on a title that may be a row of `cols` entries, damaged or not, and notes the others that hold numbers.
void check_titles(const ScannedTable& table, std::size_t cols, Source& source);

/// Whether the line above the rows shows that their first line is no size.
bool has_column_names(const ScannedTable& table);
/// Numbered columns with nothing in the corner, above rows that start with one number more, as pandas writes.
bool has_numbered_columns(const ScannedTable& table);

/// Empty if the text is better read as a table; fails if it is neither.
std::optional<Matrix> as_plain(ScannedTable& table, Source& source);
/// Without the labels of rows and columns.
Matrix as_table(ScannedTable& table, Source& source);

/// Empty for any text but rows of + and -.
std::optional<Matrix> read_sign_table(const Source& source);

}  // namespace smith::detail
