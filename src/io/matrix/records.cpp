#include "io/matrix/records.hpp"

#include <utility>

#include "base/fmpz.hpp"
#include "io/source/digits.hpp"
#include "io/source/limits.hpp"
#include "io/source/number.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

bool take_bare_integer(std::string_view& text, std::vector<Integer>& values) {
    if (std::int64_t word = 0; take_short_integer(text, word)) {
        values.emplace_back(word);
    } else {
        const bool negative = take_prefix(text, "-");
        const std::string_view digits = take_digits(text);
        if (digits.empty() || digits.size() > limits::digits) return false;
        set_from_digits(values.emplace_back(), digits, negative);
    }
    return true;
}

bool take_mark(std::string_view& text, std::string_view mark) {
    skip_spaces(text);
    if (!take_prefix(text, mark)) return false;
    skip_spaces(text);
    return true;
}

}  // namespace

void BareIntegers::clear() {
    values.clear();
    lines = 0;
    is_table = true;
}

bool BareIntegers::add_lines(std::string_view text) {
    while (!text.empty()) {
        std::string_view line = trimmed(take_line(text));
        if (line.empty()) continue;
        const std::size_t before = values.size();
        for (; !line.empty(); skip_spaces(line)) {
            if (!take_bare_integer(line, values) || (!line.empty() && !is_space(line.front()))) return false;
        }
        end_line(before);
    }
    return true;
}

bool BareIntegers::add_lists(std::string_view text) {
    if (!take_mark(text, "[")) return false;
    do {
        const std::size_t before = values.size();
        if (!take_mark(text, "[")) return false;
        do {
            if (!take_bare_integer(text, values)) return false;
        } while (take_mark(text, ","));
        if (!take_mark(text, "]")) return false;
        end_line(before);
    } while (take_mark(text, ","));
    return take_mark(text, "]") && text.empty() && is_table;
}

void BareIntegers::end_line(std::size_t first) {
    is_table = is_table && (values.size() - first) * lines == first;
    ++lines;
}

bool BareIntegers::fits_plain() const {
    const auto is_dimension = [](const Integer& x) { return x >= 0 && x <= limits::dimension; };
    return values.size() >= 2 && is_dimension(values[0]) && is_dimension(values[1]) &&
           static_cast<std::size_t>(*raw(values[0]) * *raw(values[1])) == values.size() - 2;
}

Matrix BareIntegers::take_plain() {
    const auto rows = static_cast<std::size_t>(*raw(values[0]));
    const auto cols = static_cast<std::size_t>(*raw(values[1]));
    return {rows, cols, {std::make_move_iterator(values.begin() + 2), std::make_move_iterator(values.end())}};
}

Matrix BareIntegers::take_table() {
    return {
        lines, values.size() / lines, {std::make_move_iterator(values.begin()), std::make_move_iterator(values.end())}};
}

std::optional<Convention> ConventionFinder::add_line(std::string_view line) {
    constexpr std::size_t most_lines = 1000;
    if (format_.value_or(Format::plain) != Format::plain) return Convention::tables;
    line = trimmed(line);
    if (line.empty()) {
        end_block();
    } else if (!line.starts_with('#')) {
        BareIntegers alone;
        if (!alone.add_lines(line) || !block_.add_lines(line)) return shown_.value_or(Convention::plain_blocks);
        does_each_line_fit_ = does_each_line_fit_ && alone.fits_plain();
        if (format_)
            return does_each_line_fit_ && alone.values.size() > 2 ? Convention::plain_lines : Convention::plain_blocks;
        if (++lines_ == most_lines) {
            return does_each_line_fit_ ? Convention::plain_lines : shown_.value_or(Convention::plain_blocks);
        }
    }
    return does_each_line_fit_ ? std::nullopt : shown_;
}

Convention ConventionFinder::conclude() {
    end_block();
    return does_each_line_fit_ ? Convention::plain_lines : shown_.value_or(Convention::plain_blocks);
}

void ConventionFinder::end_block() {
    const BareIntegers block = std::exchange(block_, {});
    if (shown_ || block.lines == 0 || block.is_table == block.fits_plain()) return;
    shown_ = block.is_table ? Convention::tables : Convention::plain_blocks;
}

RecordEnds::Line RecordEnds::classify(std::string_view line) {
    line = trimmed(line);
    if (line.empty()) return has_content_ ? end_record() : Line::outside;
    if (is_comment(line)) return Line::inside;
    has_content_ = true;
    for (const char c : line) {
        if (is_digit(c) || c == ' ') continue;
        depth_ += brackets_opened(c);
        has_rows_in_brackets_ = has_rows_in_brackets_ || depth_ > 1 || (depth_ == 1 && c == ';');
    }
    return is_one_a_line_ || (has_rows_in_brackets_ && depth_ <= 0) ? end_record() : Line::inside;
}

RecordEnds::Line RecordEnds::end_record() {
    has_content_ = has_rows_in_brackets_ = false;
    depth_ = 0;
    return Line::last;
}

}  // namespace smith::detail
