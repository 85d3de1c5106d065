#include "io/objects/name_rows.hpp"

#include <algorithm>

#include "io/matrix/remarks.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

std::string first_line_of(std::string_view text) { return excerpt(take_line(text)); }

/// Removes the start of frozenset({1, 2}) or its like.
bool take_row_wrapper(std::string_view& text) {
    if (text.empty() || !is_letter(text.front())) return false;
    std::string_view rest = text;
    const std::optional<Captures> call = take_pattern(rest, "@( ");
    if (!call || !opens_list(rest) || !is_one_of((*call)[0], {"frozenset", "set", "Set", "tuple", "Simplex", "array"}))
        return false;
    text = rest;
    return true;
}

bool opens_row(std::string_view text) { return opens_list(text) || take_row_wrapper(text); }

class RowReader {
public:
    RowReader(Source& source, FieldReader& reader, const OnRow& on_row)
        : source_(source), reader_(reader), on_row_(on_row) {}

    void read_lines(std::string_view text) {
        if (const std::optional<char> separator = take_stated_separator(text)) return read_cells(text, *separator);
        for (std::string_view line; !(line = take_content_line(text)).empty();) {
            // A sheet writes an empty row as its separators.
            if (consists_of(line, ",; \t")) continue;
            split_line(line);
            if (fields_.size() == 1 && !contains("\"'", line.front()) &&
                fields_[0].name.find_first_of("([{") != std::string_view::npos) {
                source_.fail(line.data(), excerpt(line) + " is a list among rows that are none; put # before a title");
            }
            const bool has_commas = has_gap(',');
            // In "1 2 3; 2 3 4" a semicolon ends a row, and in "1;2;3" a name.
            const bool has_rows = has_gap(';') && (has_commas || (has_gap(' ') && is_numeric(fields_)));
            if (has_rows && has_commas && contains(gaps_ + ';', gaps_[1] == ';' ? "^;" : ";;") &&
                !contains(line, "; ")) {
                source_.fail(line.data(), "the commas may part names, or mark decimals between the semicolons");
            }
            const bool has_long_names = has_commas || (has_gap(';') && !has_rows) || has_gap('\t');
            if (has_long_names && has_gap(' ')) join_words(has_commas);
            for (std::size_t i = 1; has_rows && i < gaps_.size(); ++i) {
                if (gaps_[i] == ';') ends_.push_back(i);
            }
            pass_on();
        }
    }

    /// One list of rows, or rows in brackets one after another.
    void read_lists(std::string_view text) {
        std::string_view inside = text.substr(1);
        skip_blanks(inside);
        if (!opens_row(inside)) {
            read_rows(text, '\0');
        } else {
            read_rows(inside, closer_of(text.front()));
            if (inside.empty()) source_.fail(text.data(), "the bracket is not closed");
            text = inside.substr(1);
            take_while(text, [](char c) { return c == ';' || c == ':' || c == '.'; });
            skip_blanks(text);
        }
        if (!text.empty()) source_.fail(text.data(), first_line_of(text) + " follows the end of the list");
    }

private:
    static bool is_numeric(std::span<const Field> fields) {
        return std::ranges::all_of(fields, [](const Field& field) { return is_digits(field.name); });
    }

    [[nodiscard]] bool has_gap(char kind) const { return contains(gaps_, kind); }

    void read_rows(std::string_view& text, char closer) {
        while (!text.empty() && text.front() != closer) {
            const bool is_wrapped = take_row_wrapper(text);
            if (!opens_list(text)) source_.fail(text.data(), first_line_of(text) + " is not a list in brackets");
            reader_.take_list(text, fields_, closer == '\0' ? &ends_ : nullptr);
            if (is_wrapped && !take_pattern(text, " )")) source_.fail(text.data(), "the bracket is not closed");
            pass_on();
            skip_blanks(text);
            if (take_prefix(text, ",") || take_prefix(text, ";")) skip_blanks(text);
        }
    }

    /// Rows whose separator the file has stated, so that no other parts them.
    void read_cells(std::string_view text, char separator) {
        for (std::string_view line; !(line = take_content_line(text)).empty(); pass_on()) {
            while (!line.empty() && line.back() == separator) line = trimmed(line.substr(0, line.size() - 1));
            for (; !line.empty(); take_prefix(line, {&separator, 1})) {
                std::string_view cell = trimmed(take_balanced(line, {&separator, 1}));
                if (!line.empty() && line.front() != separator) source_.fail(line.data(), "a bracket is never opened");
                const bool is_bare = cell.empty() || !contains("\"'([{", cell.front());
                fields_.push_back(is_bare ? Field{cell, cell.data()} : reader_.take(cell, Quoting::table));
                if (is_bare ? contains(cell, ',') && consists_of(cell, "0123456789,- ") : !cell.empty())
                    source_.fail(cell.data(), excerpt(cell) + " is not one name");
            }
        }
    }

    void split_line(std::string_view line) {
        gaps_.clear();
        // After a comma, # starts a name.
        for (char gap = '^'; !line.empty() && (line.front() != '#' || gap == '^' || gap == ',' || !is_comment(line));) {
            gaps_ += gap;
            const bool is_empty_cell = gap != ' ' && (line.front() == ',' || line.front() == ';');
            fields_.push_back(is_empty_cell ? Field{line.substr(0, 0), line.data()}
                                            : reader_.take(line, Quoting::table));
            if (!fields_.back().is_bare && !line.empty() && !is_space(line.front()) && !contains(",;", line.front())) {
                source_.fail(line.data(), "nothing parts " + excerpt(fields_.back().name) + " from what follows it");
            }
            gap = contains(take_while(line, is_space), '\t') ? '\t' : ' ';
            if (!line.starts_with(',') && !line.starts_with(';')) continue;
            // A sheet pads a short row with empty cells.
            if (consists_of(line, ",; \t")) return;
            gap = line.front();
            line = trimmed(line.substr(1));
        }
    }

    /// Between commas or tabs, words with spaces between them are one name.
    void join_words(bool has_commas) {
        if (is_numeric(fields_)) {
            if (has_commas) source_.fail(fields_[0].at, "both commas and spaces part the numbers of a line");
            return;
        }
        std::size_t kept = 0;
        for (std::size_t i = 1; i < fields_.size(); ++i) {
            if (gaps_[i] != ' ' || !fields_[i].is_bare || !fields_[kept].is_bare) {
                fields_[++kept] = fields_[i];
                gaps_[kept] = gaps_[i];
                continue;
            }
            fields_[kept].name = {fields_[kept].at, end_of(fields_[i].name)};
            source_.note("words", fields_[i].at, "read " + excerpt(fields_[kept].name) + " as one name");
        }
        fields_.resize(kept + 1);
        gaps_.resize(kept + 1);
    }

    void pass_on() {
        ends_.push_back(fields_.size());
        std::size_t start = 0;
        for (const std::size_t end : ends_) {
            if (end > start) on_row_(std::span(fields_).subspan(start, end - start));
            start = end;
        }
        fields_.clear();
        ends_.clear();
    }

    Source& source_;
    FieldReader& reader_;
    const OnRow& on_row_;
    std::vector<Field> fields_;
    /// What precedes each field of a line.
    std::string gaps_;
    std::vector<std::size_t> ends_;
};

/// Whether the text starts with a group in brackets that is one name of several on its line.
bool starts_with_grouped_name(std::string_view text, Neighbours neighbours) {
    std::ptrdiff_t depth = 0;
    std::string_view rest = opening_of(text);
    rest = take_line(rest);
    take_while(rest, [&](char c) { return (depth += brackets_opened(c)) > 0; });
    rest = trimmed(rest.substr(rest.empty() ? 0 : 1));
    return !rest.empty() && !contains(",;:.#", rest.front()) && (neighbours == Neighbours::names || !opens_list(rest));
}

std::string_view without_closing_comments(std::string_view text) {
    for (text = trimmed(text); contains(text, '\n') && is_comment(trimmed(text.substr(text.rfind('\n'))));)
        text = trimmed(text.substr(0, text.rfind('\n')));
    return text;
}

}  // namespace

std::string_view from_first_content(std::string_view text) {
    const char* end = end_of(text);
    return {take_content_line(text).data(), end};
}

bool has_listed_rows(std::string_view text, Neighbours neighbours) {
    text = from_first_content(text);
    return opens_list(text) && !starts_with_grouped_name(text, neighbours);
}

void read_name_rows(std::string_view text, Neighbours neighbours, FieldReader& reader, Source& source,
                    const OnRow& on_row) {
    text = from_first_content(text);
    RowReader rows(source, reader, on_row);
    if (has_listed_rows(text, neighbours)) return rows.read_lists(without_closing_comments(text));
    // Read as names, the rest of a statement would make a vertex of each list.
    const std::string_view opening = opening_of(text);
    for (const std::string_view mark : {"[[", "[ [", "[(", "{{"}) {
        if (const std::size_t at = opening.find(mark); at != std::string_view::npos && !opens_list(text) &&
                                                       !contains(opening.substr(0, at), '"') &&
                                                       !contains(opening.substr(0, at), '#')) {
            source.fail(text.data(), excerpt(trimmed(opening.substr(0, at))) + " precedes the list; give it alone");
        }
    }
    rows.read_lines(text);
}

}  // namespace smith::detail
