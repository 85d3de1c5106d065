#include "io/objects/complexes/cell_list.hpp"

#include "io/objects/document.hpp"
#include "io/objects/name_rows.hpp"

namespace smith::detail {

CellsByDegree read_cell_list(const std::string& path, std::size_t top, const ReadOptions& reading,
                             const Options& options) {
    Document document(path, Subject::complex, reading, options);
    document.load();
    Source& source = document.source;
    const auto number = [&](const Field& field, std::size_t low, std::size_t high, std::string_view what) {
        return source.bounded(source.integer(field.name, field.at), low, high, what, field.at);
    };
    CellsByDegree cells(top + 1);
    FieldReader reader(source);
    Growth growth(source);
    read_name_rows(source.text, Neighbours::rows, reader, source, [&](std::span<const Field> row) {
        if (row.size() != 2) source.fail(row[0].at, "a row of a subcomplex is a degree and the number of a cell");
        growth.add(2 * sizeof(std::size_t));
        std::vector<std::size_t>& of_degree = cells[number(row[0], 0, top, "the degree")];
        of_degree.push_back(number(row[1], 1, PTRDIFF_MAX, "the number of a cell") - 1);
    });
    document.finish();
    return cells;
}

}  // namespace smith::detail
