// The cells of a table's line: what separates them, and which are numbers and which labels.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "io/source/source.hpp"

namespace smith::detail {

/// What one line holds. Its numbers are kept elsewhere.
struct TableLine {
    std::string_view text;
    std::size_t numbers = 0;
    /// Cells that look like numbers but have no integer value.
    std::size_t malformed = 0;
    std::size_t labels = 0;
    /// Empty cells before the first that is not.
    std::size_t indent = 0;
    bool has_left_label = false;
    bool has_right_label = false;
    bool has_inner_label = false;
    bool has_gap = false;
    /// Three digits with a leading zero that follow another number closely, as in 1,000.
    std::string_view stray_group;
    std::string_view first_label;
    std::string_view first_malformed;
    /// A number that deserves a note.
    std::string_view padded;
    /// A negative number in parentheses.
    std::string_view enclosed;
    /// The comment that ends the line.
    std::string_view remark;

    [[nodiscard]] std::size_t cells() const { return numbers + malformed + labels; }
};

/// The next line that is no comment, rule or row of empty cells. Untrimmed, as a leading tab is an empty cell. Empty
/// only at the end of the text.
std::string_view take_table_line(std::string_view& text);

/// Whether a comment starts here, after the entries of a line.
inline bool starts_remark(std::string_view rest) {
    return rest.starts_with("# ") || rest.starts_with("% ") || rest.starts_with("// ");
}

/// A space stands for any run of blanks and bars.
char detect_delimiter(std::span<const std::string_view> lines, const Source& source);

/// Whether the text is digits in groups of three, as 12,345,678.
bool is_grouped(std::string_view text, char separator);

/// Appends the line's numbers to `values`.
TableLine scan_line(std::string_view line, char delimiter, Source& source, std::vector<Integer>& values);

/// For a cell between spaces; fails if it has none.
Integer value_of_cell(std::string_view cell, Source& source);

/// Fails if what would pass for a row's label is an entry such as 1+i or 2*x.
void refuse_formula(std::string_view label, const Source& source);
/// Fails if a row's label says that it sums the others.
void refuse_totals(std::string_view label, const Source& source);

/// Fails with the reason why a malformed cell is no entry.
[[noreturn]] void refuse_cell(std::string_view cell, char delimiter, const Source& source);

}  // namespace smith::detail
