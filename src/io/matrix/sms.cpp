// SMS ("m n M", triples, "0 0 0"), LinBox's sparse rows ("m n S", then each row's count and pairs), and bare triples.
#include <array>

#include "io/matrix/entries.hpp"
#include "io/matrix/readers.hpp"
#include "io/matrix/remarks.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

/// The tokens of a text, without its comment lines.
class LineTokens {
public:
    LineTokens(Source& source, std::string_view text) : source_(source), rest_(text) {}

    bool at_end() {
        skip_spaces(line_);
        if (line_.empty()) line_ = take_content_line(rest_);
        return line_.empty();
    }
    /// The place of the next token.
    const char* at() { return at_end() ? rest_.data() : line_.data(); }
    Integer integer(const char* if_cut_off) {
        if (at_end()) source_.fail_cut_off(if_cut_off);
        return source_.integer(take_token(line_));
    }

private:
    Source& source_;
    std::string_view rest_;
    std::string_view line_;
};

void read_terminated_triples(LineTokens& tokens, EntryList& entries) {
    constexpr const char* unfinished = "the closing line '0 0 0' is missing";
    while (true) {
        const char* at = tokens.at();
        const Integer row = tokens.integer(unfinished);
        const Integer col = tokens.integer(unfinished);
        Integer value = tokens.integer(unfinished);
        if (row == 0 && col == 0 && value == 0) return;
        entries.add(row, col, std::move(value), at);
    }
}

void read_counted_rows(LineTokens& tokens, EntryList& entries, std::size_t rows, std::size_t cols,
                       const Source& source) {
    constexpr const char* unfinished = "it has fewer rows or entries than it announces";
    for (std::size_t i = 0; i < rows; ++i) {
        const char* start = tokens.at();
        for (auto left = source.bounded(tokens.integer(unfinished), 0, cols, "the row's count", start); left > 0;
             --left) {
            const char* at = tokens.at();
            const Integer col = tokens.integer(unfinished);
            entries.add(i, col, tokens.integer(unfinished), at);
        }
    }
}

bool is_sms_header(std::string_view line) {
    const std::string_view rows = take_token(line);
    if (!is_digits(rows) || !is_digits(take_token(line))) return false;
    const std::string_view letter = trimmed(line);
    return letter.size() == 1 && contains("MIRPSmirps", letter.front());
}

/// The header and all that follows, past any title; empty if numbers come first.
std::string_view from_sms_header(std::string_view text) {
    for (std::string_view rest = text; !rest.empty();) {
        const std::string_view start = rest;
        const std::string_view line = take_content_line(rest);
        if (is_sms_header(line)) return start;
        if (line.empty() || !is_letter(line.front())) break;
    }
    return {};
}

}  // namespace

bool is_sms(std::string_view text) { return !from_sms_header(text).empty(); }

SparseMatrix read_sms(Source& source) {
    std::string_view rest = from_sms_header(source.text);
    if (rest.empty()) source.fail(source.text.data(), "an SMS file starts with 'rows cols M'");
    skip_titles({source.text.data(), rest.data()}, source);
    std::string_view header = take_content_line(rest);
    const std::size_t rows = source.dimension(take_token(header));
    const std::size_t cols = source.dimension(take_token(header));
    const bool is_by_rows = lowercase(take_token(header)) == "s";
    EntryList entries(source, rows, cols, is_by_rows ? 0 : 1);
    if (!is_by_rows) entries.take_clean_lines(rest, true);
    LineTokens tokens(source, rest);
    if (is_by_rows) {
        read_counted_rows(tokens, entries, rows, cols, source);
    } else if (!tokens.at_end() || (rows != 0 && cols != 0)) {
        read_terminated_triples(tokens, entries);
    }
    if (!tokens.at_end()) source.fail(tokens.at(), "more follows the end of the matrix");
    return entries.finish(Repeats::add_with_note);
}

SparseMatrix read_triples(Source& source) {
    EntryList entries(source, std::nullopt, std::nullopt, 1);
    const auto separates = [](char c) { return is_space(c) || c == ',' || c == ';'; };
    std::string_view rest = source.text;
    for (std::string_view line; !(line = take_content_line(rest)).empty();) {
        const char* at = line.data();
        std::array<Integer, 3> triple;
        for (Integer& number : triple) {
            number = source.integer(take_while(line, [&](char c) { return !separates(c); }));
            take_while(line, separates);
        }
        if (!line.empty()) source.fail(at, "a line holds more than a row, a column and a value");
        entries.add(triple[0], triple[1], std::move(triple[2]), at);
    }
    return entries.finish(Repeats::add_with_note);
}

}  // namespace smith::detail
