// Matrices and data frames as R and pandas print them: names above the columns and flush right with them, a label
// before each row, and a new block of columns wherever the line was full.
#include <algorithm>

#include "io/dialects/dialects.hpp"
#include "io/matrix/remarks.hpp"
#include "io/matrix/rows.hpp"
#include "io/source/limits.hpp"
#include "io/source/text.hpp"
#include "io/table/cells.hpp"

namespace smith::detail {
namespace {

/// A line, split at its spaces.
struct FrameLine {
    std::string_view text;
    std::vector<std::string_view> tokens;

    explicit FrameLine(std::string_view line) : text(line), tokens(tokens_of(line)) {
        tokens.erase(std::find_if(tokens.begin(), tokens.end(),
                                  [&](auto token) {
                                      return starts_remark({token.data(), end_of(line)});
                                  }),
                     tokens.end());
        if (!tokens.empty() && tokens.back() == "\\") tokens.pop_back();  // pandas announces the next block
    }

    [[nodiscard]] std::size_t indent() const {
        return tokens.empty() ? 0 : static_cast<std::size_t>(tokens[0].data() - text.data());
    }
    [[nodiscard]] bool is_numbered_row() const { return !tokens.empty() && match_all(tokens[0], "[#,]"); }
    [[nodiscard]] bool is_numbered_header() const { return !tokens.empty() && match_all(tokens[0], "[,#]"); }

    /// Where each token ends on the screen.
    [[nodiscard]] std::vector<std::size_t> ends() const {
        std::vector<std::size_t> result;
        std::string_view rest = text;
        std::size_t width = 0;
        for (const std::string_view token : tokens) {
            for (; rest.data() < end_of(token); ++width) take_code_point(rest);
            result.push_back(width);
        }
        return result;
    }
};

bool is_number_token(std::string_view token) {
    return longest_run_of_numbers(token) == 1 && consists_of(token, "0123456789+-.eE");
}

/// How many of the row's last tokens are numbers flush with names of the header, if a label is all that is left.
std::size_t columns_under(const FrameLine& header, const FrameLine& row) {
    const std::vector<std::size_t> names = header.ends();
    const std::vector<std::size_t> ends = row.ends();
    if (names.empty() || ends.empty() || names.back() != ends.back()) return 0;
    const auto label = std::upper_bound(ends.begin(), ends.end(), header.indent()) - ends.begin();
    const auto entries = row.tokens.begin() + label;
    const bool has_label = label == 1 || (label > 1 && !is_number_token(row.tokens[0]) &&
                                          std::count_if(row.tokens.begin(), entries, is_number_token) <= 1);
    const bool is_flush = std::includes(names.begin(), names.end(), ends.begin() + label, ends.end());
    return has_label && is_flush && std::all_of(entries, row.tokens.end(), is_number_token)
               ? ends.size() - static_cast<std::size_t>(label)
               : 0;
}

/// Whether the names are the numbers first, first + 1, ...
bool counts_from(const FrameLine& header, std::size_t first) {
    return std::all_of(header.tokens.begin(), header.tokens.end(),
                       [&](auto name) { return name == std::to_string(first++); });
}

/// The number of columns under a header, judged by the rows that follow it; 0 if it is no header.
std::size_t width_of_block(const FrameLine& header, std::string_view rest, std::size_t columns_before) {
    const bool is_counting = counts_from(header, columns_before);
    if (header.is_numbered_header()) return header.tokens.size();
    for (std::size_t i = 0; i < limits::title_lines && !rest.empty(); ++i) {
        const FrameLine row(take_table_line(rest));
        if (row.is_numbered_row()) return i == 0 ? row.tokens.size() - 1 : 0;
        if (row.tokens.empty() || row.indent() >= header.indent() || contains(row.text, '\t')) break;
        if (const std::size_t width = columns_under(header, row)) return width;
        if (row.tokens.size() != header.tokens.size() + 1) break;
        // pandas pads the numbers of its columns on the right, to one width.
        if (is_counting && row.ends()[0] < header.indent() &&
            std::all_of(row.tokens.begin() + 1, row.tokens.end(), is_number_token))
            return header.tokens.size();
    }
    return 0;
}

class FrameReader {
public:
    /// R's sparse matrices show a point for zero, and a blank header.
    FrameReader(std::string_view text, bool is_sparse, Source& source)
        : rest_(text), is_sparse_(is_sparse), source_(source), blocks_(source) {}

    Matrix read() {
        while (!peek().tokens.empty()) {
            const char* at = peek().text.data();
            if (const std::optional<Captures> size = match_all(peek().text, "[# rows x # columns]")) {
                source_.stated_size = source_.size((*size)[0], (*size)[1]);
                take_table_line(rest_);
                require_nothing_more(rest_, source_);
                break;
            }
            read_block(peek().is_numbered_row() ? peek().tokens.size() - 1 : take_header(), at);
        }
        if (!labels_.empty()) source_.note("index", labels_[0].data(), "read the first column as row labels");
        return blocks_.finish();
    }

private:
    [[nodiscard]] FrameLine peek() const {
        std::string_view rest = rest_;
        const std::string_view line = take_table_line(rest);
        if (match_start(line, " [ reached")) source_.fail(line.data(), "rows were left out; print the matrix in full");
        return FrameLine(line);
    }

    /// Returns the number of columns.
    std::size_t take_header() {
        const FrameLine header(take_table_line(rest_));
        const char* at = header.text.data();

        if (const std::optional<Captures> number = match_all(header.tokens[0], "[,#]")) {
            blocks_.require_next(source_.dimension((*number)[0]), at);
        } else if (first_names_.empty()) {
            first_names_ = header.tokens;
        } else if (std::equal(first_names_.begin(),
                              first_names_.begin() + std::min(std::ssize(first_names_), std::ssize(header.tokens)),
                              header.tokens.begin())) {
            source_.fail(at, "a second matrix starts here; keep one in the file");
        } else {
            source_.note("blocks", at, "read this block as further columns of the rows above");
        }
        const std::size_t width = width_of_block(header, rest_, blocks_.cols());
        if (width == 0)
            source_.fail(at, excerpt(trimmed(header.text)) + " is neither a row nor the names of further columns");
        return width;
    }

    [[nodiscard]] bool is_row(const FrameLine& line, std::size_t index, std::size_t width) const {
        if (line.tokens.empty() || line.is_numbered_header() || match_start(line.text, "[# rows")) return false;
        if (line.is_numbered_row()) return index == 0 || line.tokens[0] != "[1,]";
        const bool is_named = line.tokens.size() == width + 1 && !is_number_token(line.tokens[0]) &&
                              std::all_of(line.tokens.begin() + 1, line.tokens.end(), is_number_token);
        return labels_.empty() || line.indent() < label_end_ || is_named;
    }

    void read_block(std::size_t width, const char* at) {
        RowCollector rows(source_);
        for (FrameLine line = peek(); is_row(line, rows.rows(), width); line = peek()) {
            rest_ = {end_of(line.text), end_of(rest_)};
            const char* start = line.text.data();
            const std::size_t label_tokens = line.tokens.size() - std::min(width, line.tokens.size());
            if (label_tokens == 0 || (label_tokens > 1 && !is_long_label(line, label_tokens))) {
                source_.fail(start, "the row has " + entries_text(line.tokens.size() - 1) + " after its label, not " +
                                        std::to_string(width));
            }
            check_label({line.tokens[0].data(), end_of(line.tokens[label_tokens - 1])}, line, rows.rows());
            for (std::size_t j = label_tokens; j < line.tokens.size(); ++j) {
                rows.add(is_sparse_ && line.tokens[j] == "." ? 0 : value_of_cell(line.tokens[j], source_));
            }
            rows.end_row(start);
        }
        if (rows.rows() == 0 && !labels_.empty()) source_.fail_cut_off("a block of columns has no rows");
        blocks_.add(rows.rows() == 0 ? Matrix(0, width) : rows.finish(), at);
        is_first_block_ = false;
    }

    /// A label may hold spaces, but a number in it must be no surplus entry, and so stand before all the columns.
    [[nodiscard]] bool is_long_label(const FrameLine& line, std::size_t count) const {
        if (line.is_numbered_row() || is_number_token(line.tokens[0])) return false;
        if (!is_first_block_) return true;  // it must repeat a label of the first
        if (std::none_of(line.tokens.begin(), line.tokens.begin() + static_cast<std::ptrdiff_t>(count),
                         is_number_token))
            return true;
        return labels_.empty() || (contains(labels_[0], ' ') && line.ends().back() == line_end_);
    }

    void check_label(std::string_view label, const FrameLine& line, std::size_t index) {
        source_.tick(label.data());
        refuse_totals(label, source_);
        if (labels_.empty()) {
            label_end_ = static_cast<std::size_t>(end_of(label) - line.text.data());
            line_end_ = line.ends().back();
        }
        if (is_first_block_) {
            labels_.push_back(label);
        } else if (index >= labels_.size() || labels_[index] != label) {
            source_.fail(label.data(), "the row " + excerpt(label) + " does not continue a row of the first block");
        }
    }

    std::string_view rest_;
    bool is_sparse_;
    Source& source_;
    ColumnBlocks blocks_;
    bool is_first_block_ = true;
    std::vector<std::string_view> first_names_;
    std::vector<std::string_view> labels_;
    /// Where the first label and the first row end.
    std::size_t label_end_ = 0;
    std::size_t line_end_ = 0;
};

/// A line of numbers is a header only if they count the columns, or the rows have names.
bool starts_frame(const FrameLine& line, std::string_view rest) {
    if (line.is_numbered_row() || line.is_numbered_header()) return true;
    if (line.tokens.empty() || contains(line.text, '\t')) return false;
    std::string_view next = rest;
    std::string_view row = take_table_line(next);
    const std::string_view label = take_token(row);
    if (line.indent() == 0 && is_number_token(line.tokens[0])) return false;
    if (match_all(label, "[1,]"))
        return !contains(line.text, "Matrix of class") && !line.text.ends_with('=') &&
               line.tokens.size() == tokens_of(row).size();
    if (line.indent() == 0) return false;
    if (is_number_token(line.tokens[0]) && is_number_token(label) && !counts_from(line, 0) && !counts_from(line, 1))
        return false;
    return width_of_block(line, rest, 0) != 0;
}

/// What is printed for a matrix with no entries.
std::optional<Matrix> read_empty_frame(std::string_view text, Source& source) {
    if (match_all(text, "<0 x 0 matrix>") || match_all(text, "data frame with 0 columns and 0 rows")) return Matrix();
    if (const auto rows = match_all(text, "data frame with 0 columns and # rows"))
        return Matrix(source.dimension((*rows)[0]), 0);
    if (std::string_view names = trimmed(text); take_suffix(names, "<0 rows> (or 0-length row.names)")) {
        const std::vector<std::string_view> tokens = tokens_of(names);
        const auto is_name = [](std::string_view token) { return is_letter(token.front()); };
        const auto cols = static_cast<std::size_t>(std::count_if(tokens.begin(), tokens.end(), is_name));
        if (!tokens.empty() && tokens[0] == "[1]" && tokens.size() == cols + content_lines(names).size())
            return Matrix(0, cols);
    }
    if (!take_pattern(text, " Empty DataFrame Columns: [")) return std::nullopt;
    const auto take_count = [&] {
        const std::string_view names = take_until(text, "]");
        if (contains(names, "...")) source.integer(names.substr(names.find("..."), 3));
        return names.empty() ? 0 : 1 + static_cast<std::size_t>(std::count(names.begin(), names.end(), ','));
    };
    const char* at = text.data();
    const std::size_t cols = take_count();
    if (!take_pattern(text, " Index: [")) source.fail_cut_off("the labels of the rows are missing");
    const std::size_t rows = take_count();
    require_nothing_more(text, source);
    return filled_by_rows({}, {rows, cols, at}, source);
}

}  // namespace

std::optional<AnyMatrix> read_frame(Source& source) {
    if (source.format == Format::plain) return std::nullopt;
    if (std::optional<Matrix> empty = read_empty_frame(source.text, source)) return std::move(*empty);
    std::string_view rest = source.text;
    for (std::size_t i = 0; i < limits::title_lines && !rest.empty(); ++i) {
        const std::string_view line = take_table_line(rest);
        const bool may_start =
            !line.empty() && (is_space(line.front()) || line.front() == '[' || match_start(rest, " [1,]"));
        if (may_start && starts_frame(FrameLine(line), rest)) {
            const std::string_view titles(source.text.data(), line.data());
            skip_titles(titles, source);
            return FrameReader({line.data(), end_of(source.text)}, contains(titles, "Matrix of class"), source).read();
        }
        if (could_be_row(opening_of(line))) break;
    }
    return std::nullopt;
}

}  // namespace smith::detail
