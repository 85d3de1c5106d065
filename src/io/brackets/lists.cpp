// Dense lists: lists of rows, flat lists with breaks or with a size, and Maple's angle brackets.
#include <algorithm>

#include "io/brackets/meaning.hpp"
#include "io/matrix/entries.hpp"
#include "io/matrix/rows.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

struct RowOfNumbers {
    std::span<Integer> entries;
    const char* at;
};

SparseMatrix from_short_rows(const std::vector<RowOfNumbers>& rows, const Constructor& constructor, Source& source) {
    EntryList entries(source, constructor.rows().value_or(rows.size()), constructor.cols(), 1);
    for (std::size_t i = 0; i < rows.size(); ++i) {
        for (std::size_t j = 0; j < rows[i].entries.size(); ++j)
            entries.add(i + 1, j + 1, rows[i].entries[j], rows[i].at);
    }
    return entries.finish(Repeats::last_wins);
}

AnyMatrix from_rows(const std::vector<RowOfNumbers>& rows, const Constructor& constructor, Source& source) {
    const bool has_size = constructor.size.size() == 2;
    const std::size_t cols = has_size ? constructor.size[1] : rows.front().entries.size();
    const auto odd =
        std::find_if(rows.begin(), rows.end(), [&](const auto& row) { return row.entries.size() != cols; });
    if (odd != rows.end() || (!constructor.size.empty() && rows.size() != constructor.size[0])) {
        const bool may_be_maple = !source.format && constructor.name == "Matrix" && constructor.ring.empty();
        const char* at = odd != rows.end() ? odd->at : rows.back().at;
        if (may_be_maple)
            source.note("short", at, "filled short rows with zeros, as Maple does; --format sage refuses them");
        if (may_be_maple || source.format == Format::maple) return from_short_rows(rows, constructor, source);
        source.fail(
            at, odd == rows.end()
                    ? "there are " + std::to_string(rows.size()) + " rows, not " + std::to_string(constructor.size[0])
                    : "the row has " + entries_text(odd->entries.size()) + ", not " + std::to_string(cols));
    }
    Matrix a(rows.size(), cols);
    for (std::size_t i = 0; i < rows.size(); ++i)
        std::move(rows[i].entries.begin(), rows[i].entries.end(), a.row(i).begin());
    return a;
}

AnyMatrix reshaped(Syntax& list, const Constructor& constructor, Source& source) {
    const std::size_t count = list.numbers.size();
    StatedSize size{constructor.size.front(), constructor.size.back(), list.at()};
    if (count == 0 && (list.text == "{" || size.rows * size.cols == 0)) return SparseMatrix(size.rows, size.cols, {});
    if (constructor.size.size() == 1 && size.rows != 0 && size.rows * size.cols != count) {
        const std::size_t other = count / size.rows;
        const bool fills = count % size.rows == 0;
        (!fills || counts_rows(constructor, source) ? size.cols : size.rows) = other;
    }
    return filled_by_rows(std::move(list.numbers), size, source);
}

/// Whether a list with no breaks is a column.
bool is_column(const Syntax& list, const Constructor& constructor, Source& source) {
    const std::string_view name = constructor.name;
    const bool is_row_in_every_system = is_one_of(name, {"matrix", "Mat", "mat"}) || !constructor.ring.empty();
    if (source.column_length == list.numbers.size() && !is_row_in_every_system) return true;
    if (is_one_of(name, {"vector", "Vector"})) {
        source.note("vector", list.at(), "read a vector as a column");
        return true;
    }
    if (name == "Matrix" && constructor.ring.empty() && list.numbers.size() > 1 && !source.format) {
        source.fail(list.at(), "a flat list is a column in SymPy but a row in Maple; --format maple reads a row");
    }
    return list.has_commas && is_julia_type(name);
}

AnyMatrix from_flat(Syntax& list, const Constructor& constructor, Source& source) {
    const std::span<Integer> numbers = list.numbers;
    if (constructor.name == "SparseMatrix") return from_counted_rows(list, constructor, source);
    if (!constructor.size.empty()) return reshaped(list, constructor, source);
    if (numbers.empty() && source.column_length != 0) {
        note_shapeless(list.at(), source);
        return Matrix();
    }
    if (list.text == "<" && list.break_sign != ';') list.is_transposed = !list.is_transposed;
    if (list.breaks.empty() && !list.is_transposed && list.text != "<" && is_column(list, constructor, source)) {
        return Matrix(numbers.size(), 1, std::move(list.numbers));
    }
    std::vector<RowOfNumbers> rows{{numbers, list.at()}};
    std::size_t start = 0;
    for (const Syntax::Break& next : list.breaks) {
        rows.back().entries = numbers.subspan(start, next.index - start);
        start = next.index;
        rows.push_back({numbers.subspan(start), next.at});
    }
    return from_rows(rows, {}, source);
}

/// <<1, 2> | <3, 4>> lists columns, and <<1 | 2>, <3 | 4>> rows.
AnyMatrix from_angle_brackets(Syntax& list, Source& source) {
    const bool is_by_columns = list.break_sign == '|' || (list.items.size() == 1 && list.items[0].break_sign != '|');
    for (Syntax& item : list.items) {
        if (item.breaks.size() + 1 == item.numbers.size() && !is_by_columns) item.break_sign = '\0';
    }
    list.is_transposed = list.is_transposed != is_by_columns;
    return from_rows_of(list.items, {}, source);
}

}  // namespace

AnyMatrix from_rows_of(std::vector<Syntax>& lists, const Constructor& constructor, Source& source) {
    std::vector<RowOfNumbers> rows;
    rows.reserve(lists.size());
    for (Syntax& list : lists) {
        if (list.is_transposed || (list.break_sign != '\0' && list.break_sign != '\n')) {
            source.fail(list.at(), "a row is itself a matrix or a column");
        }
        if (list.break_sign == '\n' && list.has_commas) {
            source.fail(list.breaks.front().at, "a comma is missing, or the end of a line splits a number");
        }
        rows.push_back({numbers_of(list, source), list.at()});
    }
    return from_rows(rows, constructor, source);
}

AnyMatrix from_list(Syntax& list, const Constructor& constructor, Source& source) {
    if (list.is_flat()) return from_flat(list, constructor, source);
    if (is_object(list)) return from_object(list, source);
    const Syntax& first = list.items.front();
    if (is_object(first) && constructor.name.empty()) return from_records(list, source);
    if (first.kind == Syntax::entry || (first.text == "<" && list.text == "[" && !constructor.size.empty())) {
        return from_entries(list, constructor, 0, source);
    }
    if (list.text == "<") return from_angle_brackets(list, source);
    for (const Syntax& item : list.items) {
        if (item.text == "<" || item.kind == Syntax::name || item.kind == Syntax::call) refuse_node(item, source);
    }
    // In MATLAB and Julia, [[1 2] [3 4]] is one row.
    if (list.items.size() > 1 && !list.has_commas && list.breaks.empty() && !list.items[0].has_commas) {
        source.note("joined", list.at(), "read each inner bracket as a row, though MATLAB and Julia would join them");
    }
    return from_rows_of(list.items, constructor, source);
}

}  // namespace smith::detail
