// Characters, tokens and lines. Nothing here depends on the locale.
#pragma once

#include <algorithm>
#include <array>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace smith::detail {

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
inline bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
inline bool contains(std::string_view text, char c) { return text.find(c) != std::string_view::npos; }
inline bool contains(std::string_view text, std::string_view part) { return text.find(part) != std::string_view::npos; }
inline bool consists_of(std::string_view text, std::string_view alphabet) {
    return text.find_first_not_of(alphabet) == std::string_view::npos;
}
inline bool is_digits(std::string_view text) {
    return !text.empty() && std::all_of(text.begin(), text.end(), is_digit);
}
inline bool is_name_character(char c) { return is_letter(c) || is_digit(c) || c == '_' || c == '.'; }
inline bool has_digit(std::string_view text) { return std::any_of(text.begin(), text.end(), is_digit); }
inline bool has_letter(std::string_view text) { return std::any_of(text.begin(), text.end(), is_letter); }
inline const char* end_of(std::string_view text) { return text.data() + text.size(); }
inline bool is_one_of(std::string_view token, std::initializer_list<std::string_view> tokens) {
    return std::find(tokens.begin(), tokens.end(), token) != tokens.end();
}

/// Removes and returns the longest prefix whose characters pass the test.
template <class Test>
std::string_view take_while(std::string_view& text, Test test) {
    std::size_t length = 0;
    while (length < text.size() && test(text[length])) ++length;
    const std::string_view taken(text.data(), length);
    text.remove_prefix(length);
    return taken;
}

inline bool take_prefix(std::string_view& text, std::string_view prefix) {
    if (!text.starts_with(prefix)) return false;
    text.remove_prefix(prefix.size());
    return true;
}

inline bool take_suffix(std::string_view& text, std::string_view suffix) {
    if (!text.ends_with(suffix)) return false;
    text.remove_suffix(suffix.size());
    return true;
}

/// Removes the text up to the mark and the mark itself, and returns the former. With no mark it takes all.
inline std::string_view take_until(std::string_view& text, std::string_view mark) {
    const std::string_view taken = text.substr(0, text.find(mark));
    text.remove_prefix(std::min(text.size(), taken.size() + mark.size()));
    return taken;
}

/// Empty unless the text starts with a letter or an underscore.
inline std::string_view take_name(std::string_view& text) {
    const bool starts_name = !text.empty() && (is_letter(text.front()) || text.front() == '_');
    return take_while(text, [&](char c) { return starts_name && is_name_character(c); });
}

inline void skip_spaces(std::string_view& text) {
    take_while(text, [](char c) { return is_space(c); });
}

/// Empty only at the end of the text.
inline std::string_view take_token(std::string_view& text) {
    skip_spaces(text);
    return take_while(text, [](char c) { return !is_space(c); });
}

/// Without its line feed.
inline std::string_view take_line(std::string_view& text) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(text.size(), line.size() + 1));
    return line;
}

inline std::string_view trimmed(std::string_view text) {
    skip_spaces(text);
    while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
    return text;
}

/// 1 for an opening round, square or curly bracket, -1 for a closing one, and otherwise 0.
inline int brackets_opened(char c) {
    return c == '(' || c == '[' || c == '{' ? 1 : c == ')' || c == ']' || c == '}' ? -1 : 0;
}
inline std::ptrdiff_t brackets_opened(std::string_view text) {
    std::ptrdiff_t depth = 0;
    for (const char c : text) depth += brackets_opened(c);
    return depth;
}

/// Removes spaces, and comments that start with #.
void skip_blanks(std::string_view& text);
/// Removes and returns the text up to one of `stops` outside all quotes and brackets, or up to a closing bracket that
/// it has not opened. Comments that start with # are passed over, and left out at its end.
std::string_view take_balanced(std::string_view& text, std::string_view stops);
bool opens_list(std::string_view text);

std::string lowercase(std::string_view text);
std::vector<std::string_view> tokens_of(std::string_view text);

/// As much of a text as is searched for the marks of a notation, so that detection costs a large file nothing.
std::string_view opening_of(std::string_view text);

/// What a pattern's # and @ stood for, in their order.
using Captures = std::array<std::string_view, 3>;
/// Removes a prefix that matches the pattern, in which # stands for digits, @ for a name, and a space for any spaces.
std::optional<Captures> take_pattern(std::string_view& text, std::string_view pattern);
inline std::optional<Captures> match_start(std::string_view text, std::string_view pattern) {
    return take_pattern(text, pattern);
}
/// The whole text must match, but for the spaces around it.
std::optional<Captures> match_all(std::string_view text, std::string_view pattern);

/// Backticks, and at most the name of a language. A line of graph6 may start with backticks too, but is longer.
bool is_fence(std::string_view line);
/// Whether a trimmed line is a comment, or a fence of Markdown, in a format made of lines.
bool is_comment(std::string_view line);
/// #N/A and its like.
bool starts_with_sheet_error(std::string_view text);
/// The next line that is neither blank nor a comment, trimmed. Empty only at the end of the text.
std::string_view take_content_line(std::string_view& text);

/// The lines that are neither blank nor comments, with their indentation.
std::vector<std::string_view> content_lines(std::string_view text);

/// Removes one UTF-8 character from a nonempty text. A malformed byte is removed alone and gives `malformed`.
inline constexpr char32_t malformed = 0xFFFFFFFF;
char32_t take_code_point(std::string_view& text);

/// Printable, shortened and in quotes, for a message.
std::string excerpt(std::string_view text);
/// "1 entry", "2 entries"
std::string entries_text(std::size_t count);

}  // namespace smith::detail
