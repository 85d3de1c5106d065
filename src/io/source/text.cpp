#include "io/source/text.hpp"

#include <array>
#include <bit>

#include "io/source/limits.hpp"
#include "smith/io.hpp"

namespace smith::detail {

namespace {

/// With both its marks, or 1 if it is not closed on its line.
std::size_t length_of_quote(std::string_view text) {
    for (std::size_t i = 1; i < text.size() && text[i] != '\n'; i += text[i] == '\\' ? 2 : 1) {
        if (text[i] == text.front()) return i + 1;
    }
    return 1;
}

}  // namespace

void skip_blanks(std::string_view& text) {
    for (skip_spaces(text); text.starts_with('#'); skip_spaces(text)) take_line(text);
}

bool opens_list(std::string_view text) { return !text.empty() && brackets_opened(text.front()) > 0; }

std::string_view take_balanced(std::string_view& text, std::string_view stops) {
    std::size_t i = 0;
    std::size_t content = 0;
    for (std::ptrdiff_t depth = 0; i < text.size();) {
        const char c = text[i];
        const char before = i == 0 ? ' ' : text[i - 1];
        if ((depth == 0 && contains(stops, c)) || (depth += brackets_opened(c)) < 0) break;
        if (c == '#' && (is_space(before) || (depth == 0 && before == ';'))) {
            i = std::min(text.find('\n', i), text.size());
            continue;
        }
        const bool is_bytes = before == 'b' && (i == 1 || !is_name_character(text[i - 2]));
        i += c == '"' || (c == '\'' && (!is_name_character(before) || is_bytes)) ? length_of_quote(text.substr(i)) : 1;
        if (!is_space(c)) content = i;
    }
    const std::string_view taken = text.substr(0, content);
    text.remove_prefix(i);
    return taken;
}

std::string lowercase(std::string_view text) {
    std::string result(text);
    for (char& c : result) {
        if (is_letter(c)) c = static_cast<char>(c | 0x20);
    }
    return result;
}

std::vector<std::string_view> tokens_of(std::string_view text) {
    std::vector<std::string_view> tokens;
    for (std::string_view token; !(token = take_token(text)).empty();) tokens.push_back(token);
    return tokens;
}

std::string_view opening_of(std::string_view text) { return text.substr(0, limits::opening_bytes); }

std::optional<Captures> take_pattern(std::string_view& text, std::string_view pattern) {
    Captures captures;
    std::size_t count = 0;
    std::string_view rest = text;
    for (const char c : pattern) {
        if (c == ' ') {
            skip_spaces(rest);
        } else if (c == '#' || c == '@') {
            captures.at(count) = c == '#' ? take_while(rest, is_digit) : take_name(rest);
            if (captures.at(count++).empty()) return std::nullopt;
        } else if (!take_prefix(rest, {&c, 1})) {
            return std::nullopt;
        }
    }
    text = rest;
    return captures;
}

std::optional<Captures> match_all(std::string_view text, std::string_view pattern) {
    text = trimmed(text);
    const std::optional<Captures> captures = take_pattern(text, pattern);
    return text.empty() ? captures : std::nullopt;
}

bool is_fence(std::string_view line) {
    constexpr std::size_t longest_language = 20;
    const std::size_t marks = take_while(line, [](char c) { return c == '`'; }).size();
    line = trimmed(line);
    return marks >= 3 && marks + line.size() <= 2 * longest_language && line.size() <= longest_language &&
           std::ranges::all_of(line, [](char c) { return is_name_character(c) || contains("+-{}", c); });
}

bool starts_with_sheet_error(std::string_view text) {
    constexpr std::array errors{"#N/A", "#DIV/0", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!"};
    return text.starts_with('#') &&
           std::ranges::any_of(errors, [&](const char* error) { return text.starts_with(error); });
}

bool is_comment(std::string_view line) {
    if (line.empty() || is_digit(line.front()) || line.front() == '-') return false;
    if (!line.starts_with('#')) return line.starts_with('%') || line.starts_with("//") || is_fence(line);
    return !starts_with_sheet_error(line);  // a damaged row must not vanish
}

std::string_view take_content_line(std::string_view& text) {
    while (!text.empty()) {
        const std::string_view line = trimmed(take_line(text));
        if (!line.empty() && !is_comment(line)) return line;
    }
    return text;
}

std::vector<std::string_view> content_lines(std::string_view text) {
    std::vector<std::string_view> lines;
    while (!text.empty()) {
        const std::string_view line = take_line(text);
        const std::string_view content = trimmed(line);
        if (!content.empty() && !is_comment(content)) lines.emplace_back(line.data(), end_of(content));
    }
    return lines;
}

char32_t take_code_point(std::string_view& text) {
    const auto lead = static_cast<unsigned char>(text.front());
    text.remove_prefix(1);
    if (lead < 0x80) return lead;
    const auto following = static_cast<std::size_t>(std::countl_one(lead) - 1);
    if (following < 1 || following > 3 || following > text.size()) return malformed;
    char32_t code = lead & (0x3FU >> following);
    for (const char c : text.substr(0, following)) {
        if ((c & 0xC0) != 0x80) return malformed;
        code = code << 6 | static_cast<char32_t>(c & 0x3F);
    }
    constexpr std::array<char32_t, 4> least{0, 0x80, 0x800, 0x10000};
    if (code < least[following] || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000)) return malformed;
    text.remove_prefix(following);
    return code;
}

std::string excerpt(std::string_view text) {
    constexpr std::size_t longest = 40;
    return "'" + printable(text.substr(0, longest)) + (text.size() > longest ? "[...]'" : "'");
}

std::string entries_text(std::size_t count) { return std::to_string(count) + (count == 1 ? " entry" : " entries"); }

}  // namespace smith::detail

namespace smith {

std::string printable(std::string_view text) {
    std::string result;
    while (!text.empty()) {
        const char* start = text.data();
        const char32_t code = detail::take_code_point(text);
        const bool is_control = code < 0x20 || (code >= 0x7F && code < 0xA0) || (code >= 0x2028 && code <= 0x202E) ||
                                (code >= 0x2066 && code <= 0x2069);
        for (const char c : std::string_view(start, text.data())) {
            if (is_control || code == detail::malformed) {
                constexpr std::string_view hex = "0123456789abcdef";
                result += {'\\', 'x', hex[(c >> 4) & 15], hex[c & 15]};
            } else {
                result += c;
            }
        }
    }
    return result;
}

}  // namespace smith
