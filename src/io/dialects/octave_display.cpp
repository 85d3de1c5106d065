// What Octave and MATLAB display that is no simple table: blocks under "Columns 1 through 8", Octave's list of a sparse
// matrix's entries, its empty matrix "[](0x3)", and a scalar "x = 5".
#include "io/dialects/dialects.hpp"
#include "io/matrix/entries.hpp"
#include "io/matrix/remarks.hpp"
#include "io/matrix/rows.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

/// The first and the last column of a block.
std::optional<Captures> column_span(std::string_view line) {
    take_suffix(line, ":");
    if (const std::optional<Captures> one = match_all(line, "Column #")) return Captures{(*one)[0], (*one)[0]};
    const std::optional<Captures> two = match_all(line, "Columns # and #");
    return two ? two : match_all(line, "Columns # through #");
}

Matrix from_column_blocks(std::string_view rest, Source& source) {
    ColumnBlocks blocks(source);
    std::size_t count = 0;
    for (std::string_view line = take_content_line(rest); !line.empty(); ++count) {
        const char* at = line.data();
        const Captures span = column_span(line).value_or(Captures{});
        blocks.require_next(source.dimension(span[0]), at);
        RowCollector rows(source);
        while (!(line = take_content_line(rest)).empty() && !column_span(line)) rows.add_row(line);
        blocks.add(rows.finish(), at);
        if (blocks.cols() != source.dimension(span[1]))
            source.fail(at, "the block has not as many columns as this line says");
    }
    if (count == 1) source.fail_cut_off("only the first block of columns is there");
    return blocks.finish();
}

SparseMatrix from_listed_entries(const Captures& header, std::string_view rest, Source& source) {
    const StatedSize size = source.size(header[0], header[1]);
    EntryList entries(source, size.rows, size.cols, 1);
    std::size_t count = 0;
    for (std::string_view line; !(line = take_content_line(rest)).empty(); ++count) {
        const char* at = line.data();
        const std::optional<Captures> place = take_pattern(line, "( #, #) -> ");
        if (!place) source.fail(at, excerpt(line) + " is not an entry '(row, column) -> value'");
        entries.add(source.integer((*place)[0]), source.integer((*place)[1]), source.integer(line), at);
    }
    if (count != source.dimension(header[2]))
        source.fail(size.at, "the count is " + excerpt(header[2]) + ", but the list has " + entries_text(count));
    return entries.finish(Repeats::add_with_note);
}

}  // namespace

std::optional<AnyMatrix> read_octave_display(Source& source) {
    for (std::string_view line : title_candidates(source.text)) {
        const std::string_view titles(source.text.data(), line.data());
        std::string_view rest(end_of(line), end_of(source.text));
        if (column_span(line) &&
            (line.ends_with(':') || line.starts_with("Columns") || contains(opening_of(rest), "Column"))) {
            skip_titles(titles, source);
            return from_column_blocks({line.data(), end_of(source.text)}, source);
        }
        const bool is_named = take_pattern(line, "@ = ").has_value();
        if (const auto header = match_start(line, "Compressed Column Sparse (rows = #, cols = #, nnz = #")) {
            skip_titles(titles, source);
            return from_listed_entries(*header, rest, source);
        }
        const std::optional<Captures> empty = match_all(line, "[](#x#)");
        const bool is_scalar = is_named && !has_digit(titles) && (match_all(line, "#") || match_all(line, "-#"));
        if ((!empty && !is_scalar) || !take_content_line(rest).empty()) continue;
        skip_titles(titles, source);
        if (is_scalar) return Matrix{{source.integer(line)}};
        return filled_by_rows({}, source.size((*empty)[0], (*empty)[1]), source);
    }
    return std::nullopt;
}

}  // namespace smith::detail
