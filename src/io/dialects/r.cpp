// R's values: structure(c(...), dim = ...) from dput and dump, matrix(c(...), ...) as typed, and vectors, typed as
// c(...) or printed after "[1]". The entries of a matrix are listed by columns.
#include "io/dialects/dialects.hpp"
#include "io/matrix/remarks.hpp"
#include "io/matrix/rows.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

class RValueParser {
public:
    RValueParser(std::string_view text, Source& source) : rest_(text), source_(source) {}

    Matrix parse() {
        const char* at = rest_.data();
        const bool is_call = take_pattern(rest_, "structure( ") || take_pattern(rest_, "matrix( ");
        if (rest_.starts_with("list(")) source_.fail(at, "this is a list or a data frame; use dput(as.matrix(A))");
        std::vector<Integer> values = take_vector();
        while (is_call && take_pattern(rest_, " , ")) take_argument(*at == 'm');
        if (is_call && !take_pattern(rest_, " )")) refuse();
        take_pattern(rest_, " ;");
        require_nothing_more(rest_, source_);
        if (!rows_ && !cols_) source_.note("vector", at, "read a vector as a column");
        const auto other = [&](std::size_t known) { return known == 0 ? 0 : values.size() / known; };
        const std::size_t rows = rows_ ? *rows_ : other(cols_.value_or(1));
        const StatedSize size{rows, cols_.value_or(rows_ ? other(rows) : 1), at};
        return (is_by_rows_ ? filled_by_rows : filled_by_columns)(std::move(values), size, source_);
    }

private:
    [[noreturn]] void refuse() {
        skip_spaces(rest_);
        if (rest_.empty()) source_.fail_cut_off("a bracket is never closed");
        source_.fail(rest_.data(), "unexpected " + excerpt(rest_.substr(0, rest_.find('\n'))));
    }

    Integer take_number() {
        skip_spaces(rest_);
        std::string_view token = take_while(rest_, [](char c) { return is_name_character(c) || c == '-' || c == '+'; });
        if (token.empty()) refuse();
        take_suffix(token, "L");
        return source_.integer(token);
    }

    /// A number, a range a:b, c(...) of those, or numeric(0).
    std::vector<Integer> take_vector() {
        std::vector<Integer> values;
        if (take_pattern(rest_, " numeric(0)") || take_pattern(rest_, " integer(0)") ||
            take_pattern(rest_, " logical(0)"))
            return values;
        const bool is_list = take_pattern(rest_, " c(").has_value();
        source_.require_memory(rest_.size() / 2, sizeof(Integer));
        do {
            const char* at = rest_.data();
            Integer first = take_number();
            if (take_pattern(rest_, " :")) {
                const Integer last = take_number();
                append_range(values, first, last < first ? -1 : 1, last, implied_, at, source_);
            } else {
                values.push_back(std::move(first));
            }
        } while (is_list && take_pattern(rest_, " ,"));
        if (is_list && !take_pattern(rest_, " )")) refuse();
        return values;
    }

    /// The names of the rows and columns: list(...), in which strings may hold anything.
    void skip_names() {
        if (!take_pattern(rest_, "list(")) refuse();
        for (std::size_t depth = 1; depth > 0;) {
            if (rest_.empty()) refuse();
            const char c = rest_.front();
            rest_.remove_prefix(1);
            if (c == '"') take_until(rest_, "\"");
            if (c == '(') ++depth;
            if (c == ')') --depth;
        }
    }

    void take_argument(bool may_be_positional) {
        const char* at = rest_.data();
        const std::string_view start = rest_;
        take_prefix(rest_, ".");
        const std::optional<Captures> keyword = take_pattern(rest_, "@ = ");
        const std::string name = keyword ? lowercase((*keyword)[0]) : !may_be_positional ? "" : rows_ ? "ncol" : "nrow";
        if (name == "dimnames") return skip_names();
        if (name == "byrow") {
            const std::string_view value = take_name(rest_);
            is_by_rows_ = value == "TRUE" || value == "T";
            if (is_by_rows_ || value == "FALSE" || value == "F") return;
        } else if (name == "dim") {
            const std::vector<Integer> size = take_vector();
            if (size.size() != 2)
                source_.fail(at, "the array has " + std::to_string(size.size()) + " dimensions, not 2");
            rows_ = source_.dimension(size[0], at);
            cols_ = source_.dimension(size[1], at);
            return;
        } else if (std::optional<std::size_t>& count = name == "nrow" ? rows_ : cols_;
                   !count && (name == "nrow" || name == "ncol")) {
            count = source_.dimension(take_number(), at);
            return;
        }
        rest_ = start;
        refuse();
    }

    std::string_view rest_;
    Source& source_;
    std::optional<std::size_t> rows_, cols_;
    bool is_by_rows_ = false;
    std::size_t implied_ = 0;
};

/// Each line starts with the position of its first entry.
Matrix from_printed_vector(std::string_view text, Source& source) {
    RowCollector column(source);
    for (std::string_view line : content_lines(text)) {
        const char* at = line.data();
        const std::optional<Captures> position = take_pattern(line, " [#]");
        if (!position || source.dimension((*position)[0]) != column.rows() + 1) {
            source.fail(at,
                        "the line does not go on with entry [" + std::to_string(column.rows() + 1) + "] of the vector");
        }
        for (const std::string_view token : tokens_of(line)) column.add_row(token);
    }
    source.note("vector", text.data(), "read a vector as a column");
    return column.finish();
}

}  // namespace

std::optional<AnyMatrix> read_r_value(Source& source) {
    for (const std::string_view line : title_candidates(source.text)) {
        std::string_view rest(line.data(), end_of(source.text));
        const bool is_printed = line.starts_with("[1] ") && (match_start(line, "[1] #") || match_start(line, "[1] -#"));
        if (!is_printed && !take_pattern(rest, "@ <- ")) take_pattern(rest, "@ = ");
        const bool is_typed = rest.starts_with("structure(") || rest.starts_with("c(") ||
                              match_start(rest, "matrix( c(") || match_start(rest, "matrix( #:");
        if (!is_printed && !is_typed) continue;
        if (rest.starts_with("c(") && !match_start(rest, "c( #") && !match_start(rest, "c( -#")) continue;
        skip_titles({source.text.data(), line.data()}, source);
        return is_printed ? from_printed_vector(rest, source) : RValueParser(rest, source).parse();
    }
    return std::nullopt;
}

}  // namespace smith::detail
