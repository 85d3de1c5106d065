#include "io/source/statements.hpp"

#include <algorithm>

#include "io/source/text.hpp"

namespace smith::detail {
namespace {

/// The length of the mark that starts the line, or 0.
std::size_t mark_length(std::string_view line, std::initializer_list<std::string_view> patterns) {
    for (const std::string_view pattern : patterns) {
        std::string_view rest = line;
        if (take_pattern(rest, pattern) && (rest.empty() || is_space(rest.front()))) return line.size() - rest.size();
    }
    return 0;
}

std::size_t prompt_length(std::string_view line) {
    return mark_length(line, {"sage:", "....:", ">>>", "...:", "...", ">", "?", "@>", "polytope >", "topaz >",
                              "graph >", "In [#]:", "In[#]:=", "i# :"});
}

std::size_t output_mark_length(std::string_view line) {
    return mark_length(line, {"Out[#]:", "Out[#]=", "o# =", "%# ="});
}

/// What stands left of an assignment's sign, which is removed with it.
std::string_view take_assigned_name(std::string_view& statement) {
    std::string_view rest = statement;
    if (const std::optional<Captures> name = take_pattern(rest, "@ <- "); name && !rest.starts_with('>')) {
        statement = rest;
        return (*name)[0];
    }
    rest = statement;
    std::string_view name = take_balanced(rest, "=|\"\n");
    if (!take_prefix(rest, "=") || rest.starts_with('=') || rest.starts_with('>')) return {};
    take_suffix(name, ":");
    if (trimmed(name).empty()) return {};
    statement = rest;
    skip_blanks(statement);
    return trimmed(name);
}

}  // namespace

bool Statement::has_colon() const { return !name.empty() && contains({end_of(name), value.data()}, ":="); }

bool Statement::is_idle() const {
    if (!name.empty()) return false;
    std::string_view rest = value;
    const std::string_view word = take_name(rest);
    const bool is_followed_by_name = rest.starts_with(' ') && match_start(rest, " @");
    if (is_one_of(word, {"import", "using"}) ? is_followed_by_name : word == "from" && match_start(rest, " @ import"))
        return true;
    if (is_one_of(word, {"LoadPackage", "needsPackage", "loadPackage"})) return true;
    const std::string asked = lowercase(word);
    return rest.starts_with('(') && rest.find_first_of("[{<") == std::string_view::npos &&
           (contains(asked, "homology") || contains(asked, "invariant") || contains(asked, "abelianiz"));
}

std::string_view Statement::displayed() const {
    if (!name.empty()) return {};
    for (const char* pattern : {"@", "print( @ )", "Print( @ )", "Display( @ )"}) {
        if (const std::optional<Captures> variable = match_all(value, pattern)) return (*variable)[0];
    }
    return {};
}

bool is_session(std::string_view text) {
    skip_spaces(text);
    if (output_mark_length(opening_of(text)) != 0 && text.front() == '%') return true;
    const std::string_view line = take_content_line(text);
    // "i1 : a b" may as well be a vertex and its neighbours, and "o1 = 2 a" a relation.
    if (match_start(line, "i# :")) return line.find_first_of("=({\"") != std::string_view::npos;
    if (match_start(line, "o# =")) return contains(line, '{');
    return !line.starts_with('.') && prompt_length(line) + output_mark_length(line) != 0;
}

Statement take_statement(std::string_view& text, const Source& source) {
    const char* end = end_of(text);
    take_while(text, [](char c) { return is_space(c) || c == ';'; });
    text = {take_content_line(text).data(), end};
    const char* start = text.data();
    std::string_view statement;
    do {
        skip_blanks(text);
        statement = {start, end_of(take_balanced(text, ";\n"))};
    } while (text.starts_with('\n') && !statement.empty() && contains("=/*|,\\", statement.back()));
    if (!text.empty() && brackets_opened(text.front()) < 0)
        source.fail(text.data(), excerpt(text.substr(0, 1)) + " closes no bracket");
    const std::string_view name = take_assigned_name(statement);
    if (!name.empty() && statement.empty()) source.fail(name.data(), excerpt(name) + " is given no value");
    return {name, trimmed(statement)};
}

std::vector<Statement> statements_in(std::string_view text, Source& source) {
    std::vector<Statement> statements;
    Growth growth(source);
    while (!text.empty()) {
        const Statement statement = take_statement(text, source);
        source.tick(text.data());
        growth.add(2 * sizeof(Statement));
        if (!statement.value.empty()) statements.push_back(statement);
    }
    return statements;
}

std::vector<Statement> session_statements(Source& source, std::string& room) {
    source.require_memory(source.text.size(), 2);
    source.open(room = std::string(source.text));
    const auto blank = [&](const char* at, std::size_t length) {
        std::fill_n(room.begin() + (at - room.data()), length, ' ');
    };
    std::vector<Statement> statements;
    const auto add = [&](std::string_view input, std::string_view output) {
        std::vector<Statement> more = statements_in(input, source);
        output = trimmed({take_content_line(output).data(), end_of(output)});
        // Output with no statement before it stands for itself.
        if (more.empty()) more = statements_in(std::exchange(output, {}), source);
        if (!more.empty()) more.back().output = output;
        statements.insert(statements.end(), more.begin(), more.end());
    };
    const char* input = room.data();
    const char* output = nullptr;
    std::ptrdiff_t depth = 0;
    for (std::string_view rest = room; !rest.empty();) {
        const std::string_view line = trimmed(take_line(rest));
        source.tick(line.data());
        const std::size_t prompt = output != nullptr && line.starts_with('.') ? 0 : prompt_length(line);
        if (prompt != 0 && output != nullptr) {
            add({input, output}, {output, line.data()});
            input = line.data();
            output = nullptr;
        }
        if (prompt == 0 && output == nullptr && depth <= 0) output = line.data();
        depth = output == nullptr ? depth + brackets_opened(line) : 0;
        const bool is_type_of_output = match_start(line, "o# : @").has_value();
        blank(line.data(), prompt != 0 ? prompt : is_type_of_output ? line.size() : output_mark_length(line));
    }
    if (output == nullptr) output = end_of(room);
    add({input, output}, {output, end_of(room)});
    return statements;
}

void refuse_statement(const Statement& statement, const Source& source) {
    std::string_view text(statement.at(), end_of(statement.value));
    source.fail(text.data(), excerpt(take_line(text)) + " is not understood, and may make or change the object; " +
                                 "give only the statements that spell it out");
}

std::optional<CallText> call_in(std::string_view text) {
    take_prefix(text, "new ");  // as polymake starts one
    const std::string_view name = take_name(text);
    skip_spaces(text);
    if (name.empty() || !text.starts_with('(')) return std::nullopt;
    std::string_view inside = text.substr(1);
    take_balanced(inside, "");
    if (inside != ")") return std::nullopt;
    return CallText{name.substr(name.rfind('.') + 1), text};
}

}  // namespace smith::detail
