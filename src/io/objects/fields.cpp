#include "io/objects/fields.hpp"

#include <algorithm>
#include <charconv>

#include "io/source/encoding.hpp"
#include "io/source/limits.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

bool is_quote_mark(char c) { return c == '"' || c == '\''; }

bool has_two_dots(const Field& field) { return field.is_bare && contains(field.name, ".."); }

/// Removes a backslash, the letter and so many hexadecimal digits.
std::optional<char32_t> take_hexadecimal(std::string_view& text, std::string_view start, std::size_t digits) {
    std::uint32_t code = 0;
    const std::size_t length = start.size() + digits;
    if (!text.starts_with(start) || text.size() < length ||
        std::from_chars(text.data() + start.size(), text.data() + length, code, 16).ptr != text.data() + length) {
        return std::nullopt;
    }
    text.remove_prefix(length);
    return code;
}

/// Removes an escape of JSON or Python, and adds its character. False for any other backslash, as that of \beta.
bool take_escape(std::string_view& text, std::string& name) {
    std::optional<char32_t> code = take_hexadecimal(text, "\\u", 4);
    if (!code) code = take_hexadecimal(text, "\\U", 8);
    if (!code) code = take_hexadecimal(text, "\\x", 2);
    if (code) {
        std::string_view rest = text;
        if (const std::optional<char32_t> pair =
                joined_surrogates(*code, take_hexadecimal(rest, "\\u", 4).value_or(0))) {
            code = pair;
            text = rest;
        }
        append_decoded(name, *code);
        return true;
    }
    std::string_view rest = text.substr(1);
    const std::size_t which = rest.empty() ? std::string_view::npos : std::string_view("/bfnrt").find(rest.front());
    if (which == std::string_view::npos ||
        is_one_of(take_while(rest, is_letter), {"beta", "nu", "rho", "tau", "theta"}))
        return false;
    name += "/\b\f\n\r\t"[which];
    text.remove_prefix(2);
    return true;
}

}  // namespace

bool opens_dictionary(std::string_view text) {
    if (!take_prefix(text, "{")) return false;
    text = opening_of(text);
    skip_blanks(text);
    // In {a:b c} and {a:b, c} the colon is part of a name.
    const std::string_view key = take_balanced(text, ":,\n");
    return take_prefix(text, ":") && !key.empty() && !text.empty() &&
           (is_quote_mark(key.front()) || opens_list(key) || is_space(text.front()) || opens_list(text));
}

std::string_view FieldReader::keep(std::string name) {
    constexpr std::size_t between_checks = 1 << 12;
    if (kept_.size() % between_checks == 0) source_.require_memory(kept_.size(), 2 * sizeof(std::string));
    return kept_.emplace_back(std::move(name));
}

std::string_view FieldReader::take_quoted(std::string_view& text, Quoting quoting) {
    const char quote = text.front();
    std::string name;
    for (std::string_view rest = text.substr(1); !rest.empty() && rest.front() != '\n';) {
        const char c = rest.front();
        const char next = rest.size() > 1 ? rest[1] : '\0';
        if ((c == quote && next == quote) || (c == '\\' && (next == quote || next == '\\'))) {
            name += next;
            rest.remove_prefix(2);
        } else if (c == quote) {
            const std::string_view spelled(text.data() + 1, rest.data());
            text = rest.substr(1);
            return spelled == name ? spelled : keep(std::move(name));
        } else if (c != '\\' || quoting == Quoting::table || !take_escape(rest, name)) {
            name += c;
            rest.remove_prefix(1);
        }
    }
    source_.fail(text.data(), "the quotation mark is not closed");
}

std::string_view FieldReader::take_group(std::string_view& text) {
    std::string name;
    std::ptrdiff_t depth = 0;
    for (std::string_view rest = text; !rest.empty();) {
        // Spaces go, but for one between two words.
        if (!take_while(rest, is_space).empty()) {
            if (!rest.empty() && is_name_character(rest.front()) && is_name_character(name.back())) name += ' ';
            continue;
        }
        const char c = rest.front();
        if (is_quote_mark(c) && !is_name_character(name.back())) {
            name.append(1, c).append(take_quoted(rest, Quoting::program)).append(1, c);
            continue;
        }
        name += c;
        rest.remove_prefix(1);
        if ((depth += brackets_opened(c)) > 0) continue;
        text = rest;
        return keep(std::move(name));
    }
    source_.fail(text.data(), "the bracket is not closed");
}

Field FieldReader::take(std::string_view& text, Quoting quoting, std::string_view stops) {
    Field field{.name = {}, .at = text.data()};
    source_.tick(field.at);
    if (text.empty()) source_.fail_cut_off("a name is missing");
    if (is_quote_mark(text.front()) || opens_list(text)) {
        field.is_bare = false;
        field.name = is_quote_mark(text.front()) ? take_quoted(text, quoting) : take_group(text);
        if (quoting == Quoting::table && field.name.empty()) return field;  // an empty cell
    } else {
        std::ptrdiff_t depth = 0;
        field.name = take_while(text, [&](char c) {
            if (is_digit(c)) return true;
            if (depth == 0 && !stops.empty() && contains(stops, c)) return false;
            depth += brackets_opened(c);
            if (depth != 0) return depth > 0 && c != '\n';
            return !is_space(c) && c != ',' && c != ';';
        });
        if (depth > 0) source_.fail(field.at, "the bracket in " + excerpt(field.name) + " is not closed");
    }
    if (field.name.empty()) {
        source_.fail(field.at,
                     field.is_bare ? "a name is missing before " + excerpt(text.substr(0, 1)) : "a name is empty");
    }
    return field;
}

Field FieldReader::whole(std::string_view text) {
    const Field field = take(text);
    if (!text.empty()) source_.fail(text.data(), excerpt(trimmed(text)) + " follows the name " + excerpt(field.name));
    return field;
}

std::vector<std::string_view> FieldReader::items(std::string_view list) {
    if (!opens_list(list)) source_.fail(list.data(), excerpt(list) + " is not a list in brackets");
    std::vector<std::string_view> items;
    std::string_view rest = list.substr(1);
    do {
        skip_blanks(rest);
        source_.tick(rest.data());
        if (items.size() == items.capacity()) source_.require_memory(items.size(), 3 * sizeof(KeyedText));
        const std::string_view item = take_balanced(rest, ",");
        if (item.empty() && rest.starts_with(',')) source_.fail(rest.data(), "a value is missing before ','");
        if (!item.empty()) items.push_back(item);
    } while (take_prefix(rest, ","));
    if (rest.empty() || rest.front() != closer_of(list.front())) source_.fail(list.data(), "the bracket is not closed");
    rest.remove_prefix(1);
    take_while(rest, [](char c) { return c == ';'; });
    skip_blanks(rest);
    if (!rest.empty()) source_.fail(rest.data(), excerpt(take_line(rest)) + " follows the end of the list");
    return items;
}

std::vector<KeyedText> FieldReader::members(std::string_view dictionary) {
    std::vector<KeyedText> members;
    for (std::string_view item : items(dictionary)) {
        const Field key = take(item, Quoting::program, ":");
        if (!take_pattern(item, " :")) source_.fail(key.at, "a colon must follow " + excerpt(key.name));
        skip_blanks(item);
        if (item.empty()) source_.fail(key.at, excerpt(key.name) + " has no value");
        members.push_back({key, item});
    }
    return members;
}

void FieldReader::spell_out_range(std::vector<Field>& fields, std::size_t first) {
    const char* at = fields[first].at;
    std::string spelled;
    for (std::size_t i = first; i < fields.size(); ++i) spelled.append(fields[i].name).append(" ");
    const std::optional<Captures> stepped = match_all(spelled, "# # .. #");
    const std::optional<Captures> range = stepped ? stepped : match_all(spelled, "# .. #");
    if (!range) source_.fail(at, "dots stand for names that the file leaves out");
    const auto number = [&](std::size_t i) { return source_.dimension(source_.integer((*range)[i], at), at); };
    const std::size_t low = number(0);
    const std::size_t high = number(stepped ? 2 : 1);
    const std::size_t second = stepped ? number(1) : low + 1;
    if (second <= low || high < low) source_.fail(at, "the range does not ascend");
    implied_ += (high - low) / (second - low);
    source_.bounded(implied_, 0, limits::implied_entries, "the number of names in ranges", at);
    fields.resize(first);
    for (std::size_t value = low; value <= high; value += second - low) {
        source_.tick(at);
        fields.push_back({keep(std::to_string(value)), at});
    }
}

void FieldReader::take_list(std::string_view& text, std::vector<Field>& fields, std::vector<std::size_t>* row_ends) {
    const char* start = text.data();
    const std::size_t first = fields.size();
    text.remove_prefix(1);
    bool has_commas = false;
    bool has_spaces = false;
    for (bool wants_name = true;;) {
        const char* before = text.data();
        skip_blanks(text);
        if (text.empty()) source_.fail(start, "the bracket is not closed");
        if (text.front() == closer_of(*start)) break;
        if (!wants_name && take_prefix(text, ",")) {
            has_commas = wants_name = true;
        } else if (row_ends != nullptr &&
                   (take_prefix(text, ";") || (!wants_name && contains({before, text.data()}, '\n')))) {
            row_ends->push_back(fields.size());
            wants_name = true;
        } else {
            if (!wants_name && text.data() == before && !opens_list(text) && !fields.back().is_bare) {
                source_.fail(before, "nothing parts " + excerpt(fields.back().name) + " from what follows it");
            }
            has_spaces = has_spaces || !wants_name;
            fields.push_back(take(text));
            wants_name = false;
        }
    }
    text.remove_prefix(1);
    if (std::any_of(fields.begin() + static_cast<std::ptrdiff_t>(first), fields.end(), has_two_dots)) {
        if (row_ends != nullptr && !row_ends->empty()) source_.fail(start, "dots stand for names that are left out");
        spell_out_range(fields, first);
    } else if (has_commas && has_spaces) {
        source_.fail(start, "both commas and spaces part the names of a list; quote a name that has spaces");
    }
}

}  // namespace smith::detail
