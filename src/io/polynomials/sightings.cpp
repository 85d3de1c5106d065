#include "io/polynomials/sightings.hpp"

#include "io/source/text.hpp"

namespace smith::detail {
namespace {

/// "x-1" and "2x" are polynomials in these letters, where "a-1" and "2b" are more likely labels.
constexpr std::string_view usual_variables = "xtszq";

/// Whether the text starts with a + or - between two terms, and not with the sign of the next entry.
bool starts_with_operator(std::string_view text, char mark) {
    const bool has_space_before = take_prefix(text, " ");
    if (!take_prefix(text, {&mark, 1}) || take_prefix(text, " ") != has_space_before) return false;
    return !text.empty() && (is_name_character(text.front()) || text.front() == '(');
}

/// Whether arithmetic is done with the letter at this place.
bool is_operand(std::string_view line, std::size_t place) {
    const std::string_view before = line.substr(0, place), after = line.substr(place + 1);
    if (match_start(after, "^#") || match_start(after, "^-#") || match_start(after, "^(") || after.starts_with("**") ||
        match_start(after, "*#") || match_start(after, "/#") || starts_with_operator(after, '+')) {
        return true;
    }
    const auto follows = [&](std::string_view mark) {
        return before.size() > mark.size() && before.ends_with(mark) && is_digit(before[place - mark.size() - 1]);
    };
    if (follows("*") || follows(" * ") || follows("+") || follows(" + ")) return true;
    return contains(usual_variables, line[place]) &&
           (starts_with_operator(after, '-') || follows("") || follows("/") || follows(" - ") || before.ends_with('-'));
}

/// The letters of a line that stand alone.
struct LoneLetters {
    /// The last, preferring one that is an operand; 0 if there is none.
    char letter = 0;
    bool is_operand = false;
    /// Whether all else is numbers, operators and separators.
    bool is_all = true;
};

LoneLetters lone_letters(std::string_view line) {
    LoneLetters found;
    for (std::size_t k = 0; k < line.size(); ++k) {
        const char c = line[k];
        const bool is_lone = c >= 'a' && c <= 'z' && (k == 0 || (!is_letter(line[k - 1]) && line[k - 1] != '_')) &&
                             (k + 1 == line.size() || !is_name_character(line[k + 1]));
        if (is_lone ? found.letter != 0 && found.letter != c : !is_digit(c) && !contains("+-*/^(),;\"'[]{}| \t", c))
            found.is_all = false;
        if (!is_lone || found.is_operand) continue;
        found.letter = c;
        found.is_operand = is_operand(line, k);
    }
    return found;
}

bool is_size_title(std::string_view line) { return contains(line, " x ") && match_all(line, "# x #"); }

std::string hint_for(char variable) { return std::string("--over 'Q[") + variable + "]' reads polynomials"; }

}  // namespace

void refuse_polynomial_labels(const Source& source) {
    // A plain x or t is an entry if nothing else in the table has a name.
    std::string_view bare;
    char variable = 0;
    bool has_other_names = false;
    for (std::string_view rest = source.text, line; !(line = take_content_line(rest)).empty();) {
        if (!has_letter(line) || is_size_title(line)) continue;
        const LoneLetters found = lone_letters(line);
        if (found.is_all && found.is_operand) {
            source.fail(line.data(), excerpt(line) + " has a polynomial; " + hint_for(found.letter) +
                                         ", and a line that starts with # is left out");
        }
        has_other_names = has_other_names || !found.is_all || (variable != 0 && found.letter != variable);
        variable = found.letter;
        if (bare.empty() && (has_digit(line) || std::ranges::count(line, variable) > 1)) bare = line;
    }
    if (bare.empty() || has_other_names || !contains("xt", variable)) return;
    source.fail(bare.data(), excerpt({&variable, 1}) + " could be a label or an entry; " + hint_for(variable));
}

std::string polynomial_hint(std::string_view text) {
    for (std::string_view rest = opening_of(text), line; !(line = take_content_line(rest)).empty();) {
        const LoneLetters found = lone_letters(line);
        const bool is_list = contains(line, "[[") || contains(line, "{{");
        const bool is_bare_entry = found.letter != 0 && contains(usual_variables, found.letter) && has_digit(line) &&
                                   (found.is_all || is_list) && !is_size_title(line);
        if (found.is_operand || is_bare_entry) return "; " + hint_for(found.letter);
    }
    return "";
}

}  // namespace smith::detail
