// Chooses among the readings of a table: signs, a flat list, plain, or rows with labels.
#include "io/table/table.hpp"

#include "io/matrix/readers.hpp"
#include "io/polynomials/sightings.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

/// "2 0" is left to be the plain matrix with two rows.
bool is_wanted_column(const ScannedTable& table, const Source& source) {
    const std::size_t count = table.values.size();
    const bool is_size_line = count == 2 && table.delimiter == ' ' && table.values[0] == 2 && table.values[1] == 0;
    return table.rows == 1 && source.column_length == count && source.format != Format::plain && !is_size_line &&
           !has_column_names(table);
}

Matrix matrix_of_scanned(ScannedTable& table, Source& source) {
    for (const TableLine& title : table.titles) {
        if (title.numbers != 0 && title.labels == 1 && title.first_label == "*") {
            source.fail(title.text.data(), "the entries are scaled and rounded; in MATLAB, print mat2str(A)");
        }
        heed_title(title.text, source);
    }
    if (is_wanted_column(table, source)) {
        const std::size_t count = table.values.size();
        check_titles(table, count, source);
        return {count, 1, std::move(table.values)};
    }
    if (std::optional<Matrix> a = as_plain(table, source)) return std::move(*a);
    if (source.format == Format::plain) source.fail(table.first.text.data(), "a plain file starts with 'rows cols'");
    return as_table(table, source);
}

Matrix matrix_of_table(Source& source, bool is_from_cells) {
    ScannedTable table = scan_table(source, is_from_cells);
    Matrix a = matrix_of_scanned(table, source);
    if (!table.titles.empty() || table.first.labels != 0 || table.second.labels != 0) refuse_polynomial_labels(source);
    return a;
}

}  // namespace

Matrix read_table(Source& source) {
    if (std::optional<Matrix> signs = read_sign_table(source)) return std::move(*signs);
    return matrix_of_table(source, false);
}

Matrix read_cells(std::string_view text, const char* at, const std::string& part, Source& source) {
    const Excursion excursion(source, text, at, part);
    const std::optional<std::string> decoded = decode_text(source);
    if (decoded) source.open(*decoded);
    AnyMatrix a = matrix_of_table(source, true);
    if (source.stated_size) source.check_size(a, *source.stated_size);
    return std::get<Matrix>(std::move(a));
}

}  // namespace smith::detail
