#include "io/polynomials/layout.hpp"

#include "io/source/text.hpp"

namespace smith::detail {
namespace {

using Pieces = std::vector<std::string_view>;

/// Spaces part entries, but for those around an operator: "x - 1" and "x- 1" are one, and "x -1" is two.
Pieces split_at_spaces(std::string_view row) {
    Pieces cells;
    bool is_open = false;
    for (std::ptrdiff_t depth = 0;;) {
        const bool has_tab = contains(take_while(row, [](char c) { return is_space(c); }), '\t');
        const std::string_view token = take_token(row);
        if (token.empty()) return cells;
        const bool continues = contains("*/^", token.front()) || token == "+" || token == "-";
        if (!cells.empty() && !has_tab && (is_open || depth > 0 || continues)) {
            cells.back() = {cells.back().data(), end_of(token)};
        } else {
            cells.push_back(token);
        }
        depth += brackets_opened(token);
        is_open = contains("+-*/^", token.back());
    }
}

class LayoutReader {
public:
    LayoutReader(const PolynomialRing& ring, Source& source) : ring_(ring), source_(source), growth_(source) {}

    EntryTexts run() && {
        std::string_view text = source_.text;
        const std::string_view first = take_content_line(text);
        if (first.empty()) source_.fail(nullptr, "the file is empty");
        text = trimmed({first.data(), end_of(source_.text)});
        if (match_start(text, "@[#,#]=")) {
            read_indexed(text);
        } else if (const std::optional<Captures> size = take_pattern(text, "matrix @[#][#] =")) {
            found_.notation.has_bare_exponents = true;
            const std::string_view list = take_balanced(text, ";");
            reshape(split(list, ","), source_.size((*size)[1], (*size)[2]));
            require_end(text);
        } else {
            take_assignment(text);
            read_value(text);
        }
        return std::move(found_);
    }

private:
    static void take_assignment(std::string_view& text) {
        std::string_view rest = text;
        if (take_name(rest).empty()) return;
        skip_spaces(rest);
        if (!take_prefix(rest, "=") && !take_prefix(rest, ":=") && !take_prefix(rest, ":")) return;
        skip_blanks(rest);
        text = rest;
    }

    void read_value(std::string_view text) {
        std::string_view rest = text;
        const std::string_view name = take_name(rest);
        if (is_one_of(name, {"Matrix", "matrix", "Mat", "map", "ImmutableMatrix", "ImmutableDenseMatrix",
                             "MutableDenseMatrix"})) {
            skip_spaces(rest);
            if (rest.starts_with('(')) {
                read_arguments(take_group(rest));
            } else {
                read_list(take_group(rest));
            }
            require_end(rest);
        } else if (text.starts_with('|') || match_start(text, "{#} |") || match_start(text, "{-#} |")) {
            read_bars(text);
        } else if (text.starts_with('[') || text.starts_with('{')) {
            const Pieces groups = take_groups(text);
            require_end(text);
            if (groups.size() > 1) return read_rows(groups);
            read_list(groups.front());
        } else {
            read_lines(text);
        }
    }

    void require_end(std::string_view rest) const {
        take_while(rest, [](char c) { return is_space(c) || c == ';'; });
        if (const std::string_view line = take_content_line(rest); !line.empty())
            source_.fail(line.data(), excerpt(line) + " follows the matrix");
    }

    /// With its brackets.
    std::string_view take_group(std::string_view& text) const {
        const char* const start = text.data();
        if (text.empty() || brackets_opened(text.front()) != 1) source_.fail(start, "a list in brackets was expected");
        const char closing = text.front() == '(' ? ')' : text.front() == '[' ? ']' : '}';
        text.remove_prefix(1);
        take_balanced(text, "");
        if (text.empty()) source_.fail_cut_off("a bracket is not closed");
        if (text.front() != closing)
            source_.fail(text.data(), excerpt(text.substr(0, 1)) + " closes another kind of bracket");
        text.remove_prefix(1);
        return {start, text.data()};
    }

    static std::string_view inside(std::string_view group) { return group.substr(1, group.size() - 2); }

    /// Groups with brackets of one kind, and commas or only spaces between them.
    Pieces take_groups(std::string_view& text) {
        Pieces groups;
        for (const char opening = text.front(); text.starts_with(opening); skip_blanks(text)) {
            keep(groups, take_group(text));
            skip_blanks(text);
            take_prefix(text, ",");
        }
        return groups;
    }

    void keep(Pieces& pieces, std::string_view piece) {
        source_.tick(piece.data());
        growth_.add(sizeof(std::string_view));
        pieces.push_back(piece);
    }

    /// Outside brackets and quotes. A text of blanks has no pieces.
    Pieces split(std::string_view text, std::string_view marks) {
        Pieces pieces;
        for (skip_blanks(text); !text.empty() || !pieces.empty(); skip_blanks(text)) {
            keep(pieces, take_balanced(text, marks));
            if (text.empty()) break;
            if (!contains(marks, text.front()))
                source_.fail(text.data(), excerpt(text.substr(0, 1)) + " closes no bracket");
            text.remove_prefix(1);
        }
        return pieces;
    }

    /// Entries between commas if there are any, and otherwise between spaces.
    Pieces entries_of(std::string_view row) {
        Pieces cells = split(row, ",");
        if (cells.size() > 1 && cells.back().empty()) cells.pop_back();
        return cells.size() == 1 && !found_.notation.has_spaced_products ? split_unless_quoted(cells.front()) : cells;
    }

    static bool is_quoted(std::string_view cell) {
        return cell.size() > 1 && contains("\"'", cell.front()) && cell.find(cell.front(), 1) == cell.size() - 1;
    }

    static Pieces split_unless_quoted(std::string_view row) {
        return is_quoted(row) ? Pieces{row} : split_at_spaces(row);
    }

    /// Whether the items of a list are rows, and not entries that start with a parenthesis.
    bool holds_rows(std::string_view items) {
        if (!items.starts_with('(')) return items.starts_with('[') || items.starts_with('{');
        return split(inside(take_group(items)), ",").size() > 1;
    }

    /// Returns false, and reads nothing, if the list is flat and `may_be_row` is not set.
    bool read_list(std::string_view group, bool may_be_row = true) {
        found_.notation.has_spaced_products = group.starts_with('{');
        std::string_view items = inside(group);
        skip_blanks(items);
        if (holds_rows(items)) {
            read_rows(take_groups(items));
            if (!items.empty()) source_.fail(items.data(), excerpt(items) + " is no row in brackets");
        } else if (!may_be_row) {
            return false;
        } else if (trimmed(items) != ";") {
            for (const std::string_view row : split(items, ";")) add_row(entries_of(row), row.data());
        }
        return true;
    }

    void read_rows(const Pieces& groups) {
        for (const std::string_view group : groups) add_row(entries_of(inside(group)), group.data());
    }

    /// Those of a constructor: perhaps rings, perhaps a size, and the entries.
    void read_arguments(std::string_view group) {
        const Pieces arguments = split(inside(group), ",");
        const auto is_list = [](std::string_view text) { return text.starts_with('[') || text.starts_with('{'); };
        const auto list = std::ranges::find_if(arguments, is_list);
        if (list == arguments.end() && arguments.size() == 1 && source_.text.find("Mat(") != std::string_view::npos)
            return add_row(arguments, group.data());
        const auto size = std::find_if(arguments.begin(), list, is_digits);
        std::for_each(arguments.begin(), size, [&](std::string_view name) { check_ring(name); });
        if (list - size > 2 || !std::all_of(size, list, is_digits) || (list == arguments.end() && list - size != 2))
            source_.fail(group.data(), "the arguments are not a ring, a size and a list of entries");
        Pieces lists(list, arguments.end());
        for (std::string_view& text : lists) {
            std::string_view rest = text;
            text = take_group(rest);
            require_end(rest);
        }
        if (lists.size() > 1) {
            read_rows(lists);
        } else if (size == list) {
            read_list(lists.front());
        } else if (lists.empty() || !read_list(lists.front(), false)) {
            return reshape(lists.empty() ? Pieces() : split(inside(lists.front()), ","), source_.size(*size, list[-1]));
        }
        if (size == list) return;
        if (const StatedSize stated = source_.size(*size, list[-1]);
            stated.rows != found_.rows || stated.cols != found_.cols)
            refuse_size(stated, "make a " + dimensions_text(found_.rows, found_.cols) + " matrix");
    }

    /// The ring that is asked for decides, but residues are not rationals.
    void check_ring(std::string_view name) {
        if (name.empty() || !is_letter(name.front()) || name == ring_.variable())
            source_.fail(name.data(), excerpt(name) + " is no ring");
        const std::size_t field = name.find("GF(");
        const auto order = field == std::string_view::npos ? std::nullopt : match_start(name.substr(field), "GF(#");
        if (order && (*order)[0] != ring_.characteristic().to_string())
            source_.fail(name.data(), "the matrix is over " + excerpt(name) + ", and not over " + ring_.to_string());
    }

    [[noreturn]] void refuse_size(const StatedSize& size, const std::string& found) const {
        source_.fail(size.at,
                     "the size is given as " + dimensions_text(size.rows, size.cols) + ", but the entries " + found);
    }

    void reshape(const Pieces& cells, const StatedSize& size) {
        if (cells.size() != size.rows * size.cols) refuse_size(size, "number " + std::to_string(cells.size()));
        add_row(cells, size.at);
        found_.rows = size.rows;
        found_.cols = size.cols;
    }

    void add_row(const Pieces& cells, const char* at) {
        if (found_.rows != 0) refuse_raised_exponents(cells);
        if (found_.rows++ == 0) found_.cols = cells.size();
        if (cells.size() != found_.cols) {
            source_.fail(at, "the row has " + entries_text(cells.size()) + ", but the one above has " +
                                 std::to_string(found_.cols));
        }
        for (const std::string_view cell : cells) keep(found_.entries, is_quoted(cell) ? trimmed(inside(cell)) : cell);
    }

    /// A pretty printer puts exponents on the line above, where they would pass for a row.
    void refuse_raised_exponents(const Pieces& cells) const {
        const auto above = std::span(found_.entries).last(found_.cols);
        if (above.empty() || cells.empty() || !std::ranges::all_of(above, is_digits)) return;
        const std::string_view text = source_.text;
        const auto start_of_line = [&](std::string_view cell) {
            return text.rfind('\n', cell.data() - text.data()) + 1;
        };
        if (!contains({above.front().data(), cells.front().data()}, '\n')) return;
        const std::size_t upper = start_of_line(above.front()), lower = start_of_line(cells.front());
        const auto is_exponent = [&](std::string_view digits) {
            const std::size_t below = static_cast<std::size_t>(digits.data() - text.data()) - upper + lower;
            return below <= text.size() && text.substr(0, below).ends_with(ring_.variable()) &&
                   (below == text.size() || contains(" ]\n", text[below]));
        };
        if (std::ranges::all_of(above, is_exponent))
            source_.fail(above.front().data(),
                         "these numbers look like exponents of the line below; print the matrix with ^");
    }

    /// Singular's A[1,1]=x2+1, one on each line.
    void read_indexed(std::string_view text) {
        found_.notation.has_bare_exponents = true;
        Pieces row;
        std::string_view name;
        for (std::string_view line : content_lines(text)) {
            line = trimmed(line);
            const char* const at = line.data();
            const std::optional<Captures> place = take_pattern(line, "@[#,#]=");
            if (!place || (!name.empty() && (*place)[0] != name))
                source_.fail(at, excerpt(line) + " is no entry of the matrix");
            name = (*place)[0];
            if ((*place)[2] == "1" && !row.empty()) add_row(std::exchange(row, {}), at);
            if ((*place)[1] != std::to_string(found_.rows + 1) || (*place)[2] != std::to_string(row.size() + 1))
                source_.fail(at, "an entry is missing or out of order");
            keep(row, trimmed(line));
        }
        add_row(row, row.empty() ? nullptr : row.front().data());
    }

    /// Macaulay2's display, with the degree of each row before it, and perhaps the type below.
    void read_bars(std::string_view text) {
        found_.notation.has_bare_exponents = true;
        const Pieces lines = content_lines(text);
        std::size_t end = lines.size();
        if (end > 1 && match_start(trimmed(lines[end - 1]), "o# : Matrix")) {
            end -= end > 2 && consists_of(lines[end - 2], " 0123456789") ? 2 : 1;
        }
        for (const std::string_view whole : std::span(lines).first(end)) {
            std::string_view line = trimmed(whole);
            if (!take_pattern(line, "{#} ")) take_pattern(line, "{-#} ");
            if (!take_prefix(line, "|") || !take_suffix(line, "|"))
                source_.fail(whole.data(), excerpt(whole) + " is no row between bars");
            if (ring_.is_laurent() && contains(line, ring_.variable() + "-")) {
                source_.fail(whole.data(), "Macaulay2 shows a power of -1 and a difference alike as " +
                                               ring_.variable() + "-1; print toString of the matrix");
            }
            add_row(tokens_of(line), whole.data());
        }
    }

    /// CSV, Singular's print with a comma after each row but the last, a table, or plain with its size line.
    void read_lines(std::string_view text) {
        Pieces lines = content_lines(text);
        if (lines.empty()) source_.fail_cut_off("the matrix is missing");
        for (const std::string_view line : lines) {
            // It would pass for a comment.
            if (const std::string_view rest = line.substr(std::min(line.find('#'), line.size()));
                starts_with_sheet_error(rest))
                source_.fail(rest.data(), excerpt(rest) + " is a sheet's mark of an error");
        }
        const auto ends_with_comma = [](std::string_view line) { return line.ends_with(','); };
        if (lines.size() > 1 && !ends_with_comma(lines.back()) &&
            std::all_of(lines.begin(), lines.end() - 1, ends_with_comma)) {
            found_.notation.has_bare_exponents = true;
            std::for_each(lines.begin(), lines.end() - 1, [](std::string_view& line) { line.remove_suffix(1); });
        }
        const std::string_view delimiter = split(lines.front(), ";").size() > 1 ? ";" : ",";
        const auto cells_of = [&](std::string_view line) {
            const Pieces cells = split(line, delimiter);
            return cells.size() == 1 ? split_unless_quoted(cells.front()) : cells;
        };
        const Pieces first = cells_of(lines.front());
        const bool is_table = source_.format == Format::table || source_.format == Format::csv;
        const bool is_spaced = !contains(lines.front(), delimiter);
        if (!is_table && is_spaced && first.size() == 2 && is_digits(first[0]) && is_digits(first[1])) {
            const std::size_t cols = lines.size() == 1 ? 0 : cells_of(lines[1]).size();
            const bool fits = lines.size() == 1
                                  ? first[0] == "0" || first[1] == "0"
                                  : first[0] == std::to_string(lines.size() - 1) && first[1] == std::to_string(cols);
            if (fits || source_.format == Format::plain || (cols != 2 && lines.size() > 1)) {
                for (const std::string_view line : std::span(lines).subspan(1)) add_row(cells_of(line), line.data());
                const StatedSize size = source_.size(first[0], first[1]);
                if (!fits) refuse_size(size, "make a " + dimensions_text(found_.rows, found_.cols) + " matrix");
                found_.rows = size.rows;
                found_.cols = size.cols;
                return;
            }
            if (first[1] == "2")
                source_.note("size", first[0].data(), "read this line as a row, as it is not the size of the rest");
        }
        if (source_.format == Format::plain) source_.fail(lines.front().data(), "a plain file starts with 'rows cols'");
        if (!is_spaced && counts_from_zero(first) && lines.size() == first.size() + 1)
            source_.note("header", first[0].data(), "read this line as a row; remove it if it numbers the columns");
        for (const std::string_view line : lines) add_row(cells_of(line), line.data());
    }

    static bool counts_from_zero(const Pieces& cells) {
        std::size_t next = 0;
        return std::ranges::all_of(cells, [&](std::string_view cell) { return cell == std::to_string(next++); });
    }

    const PolynomialRing& ring_;
    Source& source_;
    Growth growth_;
    EntryTexts found_;
};

}  // namespace

EntryTexts find_entries(const PolynomialRing& ring, Source& source) { return LayoutReader(ring, source).run(); }

}  // namespace smith::detail
