#include "io/table/cells.hpp"

#include <algorithm>
#include <cstdint>
#include <optional>

#include "io/source/digits.hpp"
#include "io/source/number.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

/// The line with its quoted and bracketed stretches reduced to a letter.
std::string without_quoted(std::string_view line) {
    std::string result;
    char closer = '\0';
    for (const char c : line) {
        if (closer != '\0') {
            if (c == closer) closer = '\0';
        } else if (c == '"' || c == '[') {
            closer = c == '[' ? ']' : c;
            result += 'q';
        } else {
            result += c;
        }
    }
    return result;
}

bool has_spaced_numbers(std::string_view line) {
    for (std::size_t at = 1; at < line.size(); ++at) {
        if (line[at] != ' ' || !is_digit(line[at - 1])) continue;
        std::string_view rest = line.substr(at);
        take_while(rest, [](char c) { return c == ' ' || c == '-'; });
        const std::size_t digits = take_while(rest, is_digit).size();
        if (digits != 0) return true;
    }
    return false;
}

/// Whether spaces separate numbers too, rather than group the thousands of a cell.
bool has_spaces_beside_tabs(std::string_view line) {
    for (; !line.empty(); take_prefix(line, "\t")) {
        const std::string_view cell = trimmed(take_while(line, [](char c) { return c != '\t'; }));
        if (has_spaced_numbers(cell) && !is_grouped(cell, ' ')) return true;
    }
    return false;
}

bool is_rule(std::string_view line) {
    return consists_of(line, "-+=|:_ \t") && (contains(line, "---") || contains(line, "==="));
}

std::optional<char> delimiter_of(std::string_view whole_line, const Source& source) {
    constexpr std::size_t enough = 4096;
    const std::string outside = without_quoted(trimmed(whole_line).substr(0, enough));
    std::string_view line = outside;
    while (line.ends_with(';')) line.remove_suffix(1);
    if (contains(line, ';')) return ';';
    const bool is_spaced = has_spaced_numbers(line);
    const bool has_loose_comma = contains(line, ", ") || contains(line, ",\t") || line.ends_with(',');
    if (contains(line, '\t') && !has_loose_comma) return has_spaces_beside_tabs(line) ? ' ' : '\t';
    if (contains(line, ',')) {
        if (source.format == Format::csv || has_loose_comma) return ',';
        return is_spaced || (source.format == Format::table && is_grouped(line, ',')) ? ' ' : ',';
    }
    if (contains(line, ' ') || contains(line, '|')) return ' ';
    return outside.ends_with(';') ? std::optional(';') : std::nullopt;
}

/// As 2024-01-31, 31.01.2024 or 1/31/24.
bool is_date(std::string_view cell) {
    const std::size_t first = take_while(cell, is_digit).size();
    const std::string_view separator = cell.substr(0, 1);
    if (first == 0 || first > 4 || !is_one_of(separator, {"-", "/", "."}) || !take_prefix(cell, separator))
        return false;
    const std::size_t second = take_while(cell, is_digit).size();
    return second != 0 && second <= 2 && take_prefix(cell, separator) && take_while(cell, is_digit).size() >= 2;
}

/// Whether a cell with no value is a damaged number rather than a label.
bool resembles_number(std::string_view cell, Spelling spelling) {
    if (spelling != Spelling::text || cell == ".") return true;
    if (cell.front() == '"' || cell.starts_with("0x")) return true;  // a quote never closed, or hexadecimal
    const auto is_alphabetic = [](char c) { return is_letter(c) || static_cast<unsigned char>(c) >= 0x80; };
    return contains("0123456789+-.(", cell.front()) && has_digit(cell) &&
           std::none_of(cell.begin(), cell.end(), is_alphabetic) && !is_date(cell);
}

/// Whether the cell's one comma or point could mark either thousands or decimals.
bool is_ambiguous_cell(std::string_view cell, char delimiter, const Source& source) {
    if (cell.size() < 5 || cell.size() > 8) return false;
    const char mark = cell[cell.size() - 4];
    const bool is_open =
        mark == ',' ? delimiter != ',' && source.format != Format::table
                    : mark == '.' && delimiter == ';' && source.format != Format::csv && source.format != Format::table;
    return is_open && is_grouped(cell, mark);
}

/// parse_number, with the thousands separators and decimal commas of spreadsheets.
Spelling parse_grouped(std::string_view cell, char delimiter, const Source& source, Integer& value) {
    if (is_ambiguous_cell(cell, delimiter, source)) return Spelling::fraction;
    const bool has_thousands_point = delimiter == ';' && source.format == Format::table && is_grouped(cell, '.');
    const Spelling spelling = has_thousands_point ? Spelling::text : parse_number(cell, value, source.floats);
    if (spelling != Spelling::text || !(is_digit(cell.front()) || cell.front() == '-' || cell.front() == '+')) {
        return spelling;
    }
    std::string plain(cell);
    for (const char separator : {',', '.', ' ', '\'', '_'}) {
        const std::size_t decimals = cell.find_first_of(separator == ',' ? "." : separator == '.' ? "," : ".,");
        if (!is_grouped(cell.substr(0, decimals), separator)) continue;
        if (decimals != std::string_view::npos && contains(cell.substr(decimals), separator)) continue;
        std::erase(plain, separator);
        break;
    }
    std::replace(plain.begin(), plain.end(), ',', '.');
    return parse_number(plain, value);
}

/// The same, with the (6) and 6- of accountants. Between mere spaces those could number a row or subtract.
Spelling parse_cell(std::string_view cell, char delimiter, const Source& source, Integer& value) {
    // GAP displays the zero of a finite field so.
    if (cell == "." && delimiter == ' ' && source.modulus) return parse_number("0", value);
    std::string_view size = cell;
    const bool is_negated =
        delimiter != ' ' && (take_prefix(size, "(") ? take_suffix(size, ")") : take_suffix(size, "-"));
    if (!is_negated || size.empty() || !is_digit(size.front())) return parse_grouped(cell, delimiter, source, value);
    const Spelling spelling = parse_grouped(size, delimiter, source, value);
    value = -value;
    return spelling == Spelling::padded ? Spelling::rounded : spelling;
}

class LineScanner {
public:
    LineScanner(std::string_view line, char delimiter, Source& source, std::vector<Integer>& values)
        : rest_(line), delimiter_(delimiter), source_(source), values_(values) {
        line_.text = line;
    }

    TableLine scan() {
        while (true) {
            take_while(rest_, [this](char c) { return is_padding(c); });
            if (rest_.empty()) break;
            if (take_small_integer()) continue;
            if (line_.numbers != 0 && starts_remark(rest_)) {
                line_.remark = rest_;
                break;
            }
            classify(take_cell());
        }
        line_.has_right_label = line_.numbers + line_.malformed != 0 && labels_since_number_ != 0;
        return line_;
    }

private:
    [[nodiscard]] bool is_padding(char c) const {
        return delimiter_ == ' ' ? is_space(c) || c == '|' : c != delimiter_ && is_space(c);
    }
    [[nodiscard]] bool ends_cell(char c) const { return delimiter_ == ' ' ? is_padding(c) : c == delimiter_; }

    bool take_small_integer() {
        std::string_view after = rest_;
        std::int64_t value = 0;
        if (!take_short_integer(after, value) || !(after.empty() || after.front() == delimiter_)) return false;
        const std::string_view cell(rest_.data(), after.data());
        if (cell.size() == 3 && cell.front() == '0' && line_.numbers != 0 && is_digit(*(cell.data() - 2))) {
            line_.stray_group = cell;
        }
        values_.emplace_back(value);
        count_number(line_.numbers);
        source_.tick(cell.data());
        rest_ = after.substr(after.empty() ? 0 : 1);
        return true;
    }

    /// Without its quotes and padding.
    std::string_view take_cell() {
        const char* start = rest_.data();
        const char quote = rest_.front();
        if (quote == '"' || quote == '\'') rest_.remove_prefix(rest_.find(quote, 1) + 1);
        take_while(rest_, [this](char c) { return !ends_cell(c); });
        const std::string_view cell = trimmed({start, rest_.data()});
        if (!rest_.empty()) rest_.remove_prefix(1);
        const bool is_quoted = (quote == '"' || quote == '\'') && cell.size() >= 2 && cell.back() == quote;
        return is_quoted ? trimmed(cell.substr(1, cell.size() - 2)) : cell;
    }

    void classify(std::string_view cell) {
        source_.tick(cell.data());
        if (cell.empty()) {
            ++(line_.cells() == 0 ? line_.indent : empties_since_number_);
            return;
        }
        Integer value;
        const Spelling spelling = parse_cell(cell, delimiter_, source_, value);
        if (has_value(spelling)) {
            if (spelling == Spelling::padded) line_.padded = cell;
            if (cell.front() == '(') line_.enclosed = cell;
            values_.push_back(std::move(value));
            count_number(line_.numbers);
        } else if (resembles_number(cell, spelling)) {
            if (line_.malformed == 0) line_.first_malformed = cell;
            count_number(line_.malformed);
        } else {
            // A label among the numbers is the one to name in a message.
            if (line_.labels == 0 || (line_.has_left_label && line_.first_label.data() < first_number_))
                line_.first_label = cell;
            ++line_.labels;
            ++labels_since_number_;
        }
    }

    void count_number(std::size_t& counter) {
        const bool is_first = line_.numbers + line_.malformed == 0;
        if (is_first) first_number_ = rest_.data();
        if (labels_since_number_ != 0) (is_first ? line_.has_left_label : line_.has_inner_label) = true;
        if (empties_since_number_ != 0) line_.has_gap = true;
        labels_since_number_ = 0;
        empties_since_number_ = 0;
        ++counter;
    }

    std::string_view rest_;
    char delimiter_;
    Source& source_;
    std::vector<Integer>& values_;
    TableLine line_;
    const char* first_number_ = nullptr;
    std::size_t labels_since_number_ = 0;
    std::size_t empties_since_number_ = 0;
};

}  // namespace

std::string_view take_table_line(std::string_view& text) {
    while (!text.empty()) {
        const std::string_view line = take_line(text);
        if (!line.empty() && is_digit(line.back()) && (is_digit(line.front()) || line.front() == '-')) return line;
        if (!consists_of(line, ",;\"| \t\r\f\v") && !is_comment(trimmed(line)) && !is_rule(trimmed(line))) return line;
    }
    return text;
}

bool is_grouped(std::string_view text, char separator) {
    if (!take_prefix(text, "-")) take_prefix(text, "+");
    const std::string_view head = take_while(text, is_digit);
    if (head.empty() || head.size() > 3 || head.front() == '0' || text.empty()) return false;
    while (take_prefix(text, {&separator, 1})) {
        if (take_while(text, is_digit).size() != 3) return false;
    }
    return text.empty();
}

char detect_delimiter(std::span<const std::string_view> lines, const Source& source) {
    // From the bottom up, as a title may hold anything.
    for (std::size_t i = lines.size(); i-- > 0;) {
        if (!has_digit(lines[i])) continue;
        if (const std::optional<char> delimiter = delimiter_of(lines[i], source)) return *delimiter;
    }
    return ' ';
}

TableLine scan_line(std::string_view line, char delimiter, Source& source, std::vector<Integer>& values) {
    while (!line.empty() && (is_space(line.back()) || line.back() == ';')) line.remove_suffix(1);
    source.tick(line.data());
    return LineScanner(line, delimiter, source, values).scan();
}

Integer value_of_cell(std::string_view cell, Source& source) {
    Integer value;
    const Spelling spelling = parse_cell(cell, ' ', source, value);
    if (!has_value(spelling)) refuse_cell(cell, ' ', source);
    return spelling == Spelling::padded && !contains(cell, ',') ? source.integer(cell) : value;
}

void refuse_formula(std::string_view label, const Source& source) {
    std::string_view rest = label;
    if (!take_prefix(rest, "-")) take_prefix(rest, "+");
    const bool has_sign = rest.size() < label.size();
    const bool has_coefficient = has_digit(take_while(rest, [](char c) { return is_digit(c) || c == '.'; }));
    const bool is_imaginary = (has_sign || has_coefficient) && is_one_of(rest, {"i", "j", "I", "im"});
    const std::size_t sign = label.find_first_of("+*^", 1);
    const bool has_operation = (sign != std::string_view::npos && sign + 1 < label.size() && label[sign + 1] != '+' &&
                                label[sign + 1] != '*') ||
                               (has_coefficient && rest.starts_with('-') && !is_date(label) &&
                                (rest.size() == 2 || contains("ijI", rest.back()))) ||
                               (has_sign && rest.size() == 1) || contains(lowercase(label), "sqrt");
    if (!is_imaginary && !has_operation) return;
    source.fail(label.data(),
                excerpt(label) + " is not an integer; if its column labels the rows, put a heading above the table");
}

void refuse_totals(std::string_view label, const Source& source) {
    if (!is_one_of(lowercase(label), {"total", "totals", "sum", "grand total"})) return;
    source.fail(label.data(), "a row of totals is no part of a matrix; remove it, or change its label");
}

void refuse_cell(std::string_view cell, char delimiter, const Source& source) {
    if (is_ambiguous_cell(cell, delimiter, source)) {
        source.fail(
            cell.data(),
            excerpt(cell) + " could have thousands or decimals; " +
                (contains(cell, ',') ? "--format table takes the comma for thousands"
                                     : "--format csv takes the point for decimals, and --format table for thousands"));
    }
    if (cell == ".")
        source.fail(cell.data(), "'.' is not an integer; GAP shows zeros so in a matrix over a finite field");
    Integer ignored;
    source.fail(cell.data(), complaint(cell, parse_cell(cell, delimiter, source, ignored)));
}

}  // namespace smith::detail
