#include "io/objects/fields.hpp"

#include <algorithm>

#include "io/limits.hpp"
#include "io/text.hpp"

namespace smith::detail {
namespace {

bool is_quote_mark(char c) { return c == '"' || c == '\''; }

bool has_two_dots(const Field& field) { return field.is_bare && contains(field.name, ".."); }

}  // namespace

void skip_blanks(std::string_view& text) {
    for (skip_spaces(text); text.starts_with('#'); skip_spaces(text)) take_line(text);
}

std::string_view FieldReader::keep(std::string name) {
    constexpr std::size_t between_checks = 1 << 12;
    if (kept_.size() % between_checks == 0) source_.require_memory(kept_.size(), 2 * sizeof(std::string));
    return kept_.emplace_back(std::move(name));
}

std::string_view FieldReader::take_quoted(std::string_view& text) {
    const char quote = text.front();
    std::string name;
    for (std::size_t i = 1; i < text.size() && text[i] != '\n'; ++i) {
        const char next = i + 1 < text.size() ? text[i + 1] : '\0';
        if ((text[i] == quote && next == quote) || (text[i] == '\\' && (next == quote || next == '\\'))) {
            name += text[++i];
        } else if (text[i] != quote) {
            name += text[i];
        } else {
            const std::string_view spelled = text.substr(1, i - 1);
            text.remove_prefix(i + 1);
            return spelled == name ? spelled : keep(std::move(name));
        }
    }
    source_.fail(text.data(), "the quotation mark is not closed");
}

std::string_view FieldReader::take_group(std::string_view& text) {
    std::string name;
    std::ptrdiff_t depth = 0;
    char quote = '\0';
    for (std::size_t i = 0; i < text.size(); ++i) {
        const char c = text[i];
        // Spaces go, but for one between two words.
        if (quote == '\0' && is_space(c)) continue;
        if (quote == '\0' && i > 0 && is_space(text[i - 1]) && is_name_character(c) && is_name_character(name.back())) {
            name += ' ';
        }
        const bool opens_quote = quote == '\0' && is_quote_mark(c) && !is_name_character(name.back());
        quote = opens_quote ? c : c == quote ? '\0' : quote;
        name += c;
        depth += quote == '\0' ? brackets_opened(c) : 0;
        if (depth > 0) continue;
        text.remove_prefix(i + 1);
        return keep(std::move(name));
    }
    source_.fail(text.data(), "the bracket is not closed");
}

Field FieldReader::take(std::string_view& text, bool ends_at_colon) {
    Field field{.name = {}, .at = text.data()};
    source_.tick(field.at);
    if (text.empty()) source_.fail_cut_off("a name is missing");
    if (is_quote_mark(text.front()) || brackets_opened(text.front()) > 0) {
        field.is_bare = false;
        field.name = is_quote_mark(text.front()) ? take_quoted(text) : take_group(text);
    } else {
        std::ptrdiff_t depth = 0;
        field.name = take_while(text, [&](char c) {
            if (is_digit(c)) return true;
            depth += brackets_opened(c);
            if (depth != 0) return depth > 0 && c != '\n';
            return !is_space(c) && c != ',' && c != ';' && (c != ':' || !ends_at_colon);
        });
        if (depth > 0) source_.fail(field.at, "the bracket in " + excerpt(field.name) + " is not closed");
    }
    if (field.name.empty()) {
        source_.fail(field.at,
                     field.is_bare ? "a name is missing before " + excerpt(text.substr(0, 1)) : "a name is empty");
    }
    return field;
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
