#include "io/objects/presentations/symbols.hpp"

#include <array>

#include "io/objects/document.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

constexpr char blank_kind = ' ';
constexpr char line_break_kind = '\n';
constexpr char dots_kind = '~';

struct Respelling {
    std::string_view spelling;
    char kind;
};

// clang-format off
/// A command of LaTeX that is not listed is a name, as \sigma.
constexpr std::array<Respelling, 58> respellings{{
    {"\\langle", '<'}, {"\\rangle", '>'}, {"\\lt", '<'}, {"\\gt", '>'}, {"\u2329", '<'}, {"\u232A", '>'},
    {"\u3008", '<'}, {"\u3009", '>'}, {"\u2039", '<'}, {"\u203A", '>'},
    {"\\mid", '|'}, {"\\vert", '|'}, {"\\colon", ':'}, {"\u2223", '|'},
    {"\\cdot", '*'}, {"\\ast", '*'}, {"\\times", '*'}, {"\u00B7", '*'}, {"\u00D7", '*'}, {"\u2217", '*'}, {"\u2219", '*'},
    {"\\{", '{'}, {"\\}", '}'}, {"<identity ...>", Symbol::identity}, {"<identity>", Symbol::identity},
    {"**", '^'}, {"==", '='}, {":=", '='}, {"\\cong", '='}, {"\u2245", '='},
    {"...", dots_kind}, {"\\dots", dots_kind}, {"\\ldots", dots_kind}, {"\\cdots", dots_kind}, {"\\vdots", dots_kind},
    {"\\\\", line_break_kind},
    {"\\left", blank_kind}, {"\\right", blank_kind}, {"\\middle", blank_kind}, {"\\big", blank_kind},
    {"\\bigl", blank_kind}, {"\\bigr", blank_kind}, {"\\bigm", blank_kind}, {"\\Big", blank_kind},
    {"\\Bigl", blank_kind}, {"\\Bigr", blank_kind}, {"\\Bigm", blank_kind},
    {"\\quad", blank_kind}, {"\\qquad", blank_kind}, {"\\,", blank_kind}, {"\\;", blank_kind}, {"\\:", blank_kind},
    {"\\!", blank_kind}, {"\\ ", blank_kind}, {"\\[", blank_kind}, {"\\]", blank_kind}, {"\\(", blank_kind},
    {"\\)", blank_kind},
}};
// clang-format on

const Respelling* respelling_at(std::string_view text) {
    if (is_letter(text.front()) || is_digit(text.front())) return nullptr;
    for (const Respelling& known : respellings) {
        if (text.front() != known.spelling.front() || !text.starts_with(known.spelling)) continue;
        const std::size_t length = known.spelling.size();
        if (!is_letter(known.spelling.back()) || length == text.size() || !is_letter(text[length])) return &known;
    }
    return nullptr;
}

/// A digit or a sign, or else 0.
char lowered(char32_t code) {
    if (code == 0x2070 || (code >= 0x2074 && code <= 0x2079)) return static_cast<char>('0' + (code - 0x2070));
    if (code == 0xB2 || code == 0xB3) return static_cast<char>('0' + (code - 0xB0));
    return code == 0xB9 ? '1' : code == 0x207A ? '+' : code == 0x207B ? '-' : '\0';
}

bool starts_superscript(std::string_view text) { return !text.empty() && lowered(take_code_point(text)) != '\0'; }

/// Past ASCII, all but punctuation and mathematical signs.
bool is_foreign_letter(char32_t code) {
    return code >= 0xC0 && code != 0xD7 && code != 0xF7 && code != 0xFFFD && code != malformed &&
           (code < 0x2000 || (code >= 0x2080 && code < 0x2150) || code >= 0x3040 || code == 0x2032);
}

/// Removes one character of a name, a command, or a subscript in braces.
bool take_name_part(std::string_view& text, bool is_first) {
    if (text.empty() || respelling_at(text) != nullptr) return false;
    std::string_view rest = text;
    const char32_t code = take_code_point(rest);
    const char next = rest.empty() ? '\0' : rest.front();
    if (code == '\\' && is_letter(next)) {
        take_while(rest, is_letter);
    } else if (code == '_' && next == '{' && !is_first) {
        take_while(rest, [](char c) { return c != '}' && c != '\n'; });
        if (!take_prefix(rest, "}")) return false;
    } else if (!is_letter(text.front()) && !is_foreign_letter(code)) {
        const bool continues = is_digit(text.front()) || code == '_' || code == '\'' || (code == '.' && is_digit(next));
        if (is_first || !continues) return false;
    }
    text = rest;
    return true;
}

/// Removes one symbol, or something blank, and returns its kind.
char take_symbol(std::string_view& text, const Source& source) {
    if (text.front() == '#' || text.front() == '%' || text.starts_with("//") || text.starts_with("```")) {
        take_line(text);
        return line_break_kind;
    }
    if (text.starts_with("\\begin{") || text.starts_with("\\end{")) {
        take_until(text, "}");
        return line_break_kind;
    }
    if (const Respelling* known = respelling_at(text)) {
        if (known->kind == dots_kind) source.fail(text.data(), "dots stand for terms that the file leaves out");
        text.remove_prefix(known->spelling.size());
        return known->kind;
    }
    if (!take_while(text, is_digit).empty()) return Symbol::number;
    if (starts_superscript(text)) {
        while (starts_superscript(text)) take_code_point(text);
        return Symbol::superscript;
    }
    if (text.starts_with("$.") && text.size() > 2 && is_digit(text[2])) {  // Magma's, in a group with no name
        take_pattern(text, "$.#");
        return Symbol::name;
    }
    if (take_name_part(text, true)) {
        while (take_name_part(text, false)) continue;
        return Symbol::name;
    }
    const char* at = text.data();
    take_code_point(text);
    if (*at == '\n') return line_break_kind;
    if (is_space(*at) || contains("$&~", *at)) return blank_kind;
    if (!contains("<>|:;,=+-*/^()[]{}.", *at)) source.fail(at, excerpt({at, text.data()}) + " has no meaning here");
    return *at;
}

}  // namespace

Symbols::Symbols(std::string_view whole, Source& input) : source(input) {
    Growth growth(source);
    bool starts_line = true;
    for (std::string_view text = whole; !text.empty();) {
        const char* at = text.data();
        source.tick(at);
        const char kind = take_symbol(text, source);
        starts_line = starts_line || kind == line_break_kind;
        if (kind == blank_kind || kind == line_break_kind) continue;
        growth.add(2 * sizeof(Symbol));
        symbols_.push_back({kind, {at, text.data()}, std::exchange(starts_line, false)});
    }
    const std::string_view content = trimmed(whole);
    symbols_.push_back({Symbol::end, content.substr(content.size()), true});
}

const Symbol& Symbols::take() {
    const Symbol& symbol = peek();
    source.tick(symbol.text.data());
    next_ = std::min(next_ + 1, symbols_.size() - 1);
    return symbol;
}

bool Symbols::accept(char kind) {
    if (peek().kind != kind) return false;
    take();
    return true;
}

void Symbols::expect(char kind) {
    if (!accept(kind)) fail(excerpt({&kind, 1}));
}

void Symbols::fail(const std::string& wanted) const {
    if (peek().kind == Symbol::end) source.fail_cut_off(wanted + " should follow");
    std::string_view rest(peek().text.data(), end_of(source.text));
    source.fail(peek().text.data(), "expected " + wanted + " at " + excerpt(trimmed(take_line(rest))));
}

std::string_view Symbols::text_since(const char* start) const { return {start, end_of(previous().text)}; }

std::size_t Symbols::distance_to(std::string_view kinds) const {
    std::size_t i = 0;
    while (peek(i).kind != Symbol::end && !contains(kinds, peek(i).kind)) ++i;
    return i;
}

std::size_t Symbols::distance_to_closer() const {
    std::size_t i = 0;
    for (std::ptrdiff_t depth = 0; peek(i).kind != Symbol::end && (depth += brackets_opened(peek(i).kind)) > 0;) ++i;
    return i;
}

Integer Symbols::take_integer() {
    const Symbol& symbol = take();
    if (symbol.kind == Symbol::number) return source.integer(symbol.text);
    std::string digits;
    for (std::string_view rest = symbol.text; !rest.empty();) digits += lowered(take_code_point(rest));
    return source.integer(digits, symbol.text.data());
}

Nesting::Nesting(std::size_t& depth, const Symbols& symbols) : depth_(depth) {
    constexpr std::size_t deepest = 200;
    symbols.source.bounded(depth_ + 1, 1, deepest, "the depth of brackets", symbols.peek().text.data());
    ++depth_;
}

std::string canonical_name(std::string_view name) {
    std::string result;
    while (!name.empty()) {
        const char* at = name.data();
        const char32_t code = take_code_point(name);
        if (code >= 0x2080 && code <= 0x2089) {
            result += static_cast<char>('0' + (code - 0x2080));
        } else if (code == '_') {
            take_prefix(name, "{");
            // The mark stays where it parts two numbers, or comes before a letter.
            if (name.empty() || !is_digit(name.front()) || is_digit(result.back())) result += '_';
        } else if (code == 0x2032) {
            result += '\'';
        } else if (code != '}' && code != ' ') {
            result.append(at, name.data());
        }
    }
    return result;
}

}  // namespace smith::detail
