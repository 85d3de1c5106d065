#include "io/matrix/remarks.hpp"

#include <algorithm>

#include "io/matrix/residues.hpp"
#include "io/source/limits.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

/// Calls visit(name, rest) for each run of letters, until it returns true.
template <class Visit>
bool any_name(std::string_view text, Visit visit) {
    while (!text.empty()) {
        take_while(text, [](char c) { return !is_letter(c); });
        const std::string_view name = take_while(text, is_letter);
        if (!name.empty() && visit(name, text)) return true;
    }
    return false;
}

/// Lower case, with each run of spaces, brackets and TeX's markup as one space.
std::string simplified(std::string_view line) {
    std::string text;
    for (const char c : lowercase(opening_of(line))) {
        const bool is_filler = is_space(c) || contains("(){}$\\:=\"'", c);
        if (!is_filler || !text.ends_with(' ')) text += is_filler ? ' ' : c;
        if (text.ends_with("mathbb")) text.resize(text.size() - std::string_view("mathbb").size());
    }
    return text;
}

/// Whether the text starts with a number other than 0, or with one letter that stands for it.
bool starts_with_modulus(std::string_view text) {
    take_while(text, [](char c) { return c == ' ' || c == '_'; });
    if (!text.empty() && is_digit(text.front())) return text.front() != '0';
    return take_while(text, is_letter).size() == 1;
}

bool names_other_ring(std::string_view name, std::string_view rest) {
    if (is_one_of(name, {"mod", "modulo", "modulus", "pmod", "bmod", "gf", "characteristic"})) {
        return starts_with_modulus(rest);
    }
    if (is_one_of(name, {"zmod", "zmodnz", "finitefield", "residuering", "residueclassring"})) return true;
    if (is_one_of(name, {"integers", "integerring"})) return match_start(rest, " # ;") || match_all(rest, "#");
    if (is_one_of(name, {"finite", "galois"})) return rest.starts_with(" field");
    if (is_one_of(name, {"residue", "polynomial"})) return rest.starts_with(" ring");
    if (name == "field" && match_start(rest, " #")) return starts_with_modulus(rest);
    if (!is_one_of(name, {"over", "in", "ring", "field"})) return false;
    take_pattern(rest, " the ");
    skip_spaces(rest);
    const std::string_view ring = take_while(rest, is_letter);
    if (!is_one_of(ring, {"z", "zz", "f"})) return false;
    return take_pattern(rest, " /") || take_pattern(rest, " _") || (name != "in" && match_start(rest, "#"));
}

/// Whether the ring that follows its name is Z/m for an m that the question's modulus divides.
bool is_wanted_ring(std::string_view name, std::string_view rest, const Source& source) {
    const std::string_view before = take_while(rest, [](char c) { return !is_digit(c); });
    const std::string_view digits = take_while(rest, is_digit);
    const bool is_extended = match_start(rest, " ^") || match_start(rest, " [") || match_start(rest, " *") ||
                             name == "polynomial" || name == "characteristic";
    constexpr std::size_t longest_wording = 24;
    if (digits.empty() || is_extended || before.size() > longest_wording) return false;
    const Integer size(digits);
    const bool is_field =
        is_one_of(name, {"gf", "finitefield", "finite", "galois", "field"}) || match_start(before, " f");
    return suits_modulus(size, source) && !(is_field && is_higher_power(size));
}

/// What the line says about reading the entries; empty if nothing.
std::string_view instruction_in(std::string_view line, const Source& source) {
    const std::string text = simplified(line);
    const auto names_unwanted_ring = [&](std::string_view name, std::string_view rest) {
        // In "i + 3 modulo 7" a formula is reduced, and not the entries.
        const std::vector<std::string_view> lead = tokens_of({text.data(), name.data()});
        const bool follows_formula = name.starts_with("mod") && !lead.empty() && contains(text, '+') &&
                                     (has_digit(lead.back()) || lead.back().size() == 1) && !contains(text, "matrix");
        return names_other_ring(name, rest) && !follows_formula && !is_wanted_ring(name, rest, source);
    };
    if (any_name(text, names_unwanted_ring)) return "a ring other than the integers";
    const auto says = [&](std::string_view phrase) { return contains(text, phrase); };
    if (says("column-major") || says("column major")) return "an order of the entries";
    std::string_view factor = trimmed(text);
    const bool is_factor = (take_suffix(factor, "*") || take_suffix(factor, "/")) && !trimmed(factor).empty() &&
                           is_digit(trimmed(factor).back());
    const bool is_scaled = says("in thousands") || says("in millions") || says("scale factor") || says("scaled by");
    return is_factor || is_scaled ? "a factor by which the entries are scaled" : "";
}

std::optional<Captures> take_size(std::string_view& text, bool& names_its_parts) {
    for (const char* pattern : {"# rows x # col", "# rows and # col", "# rows, # col", "# rows by # col"}) {
        names_its_parts = true;
        if (const std::optional<Captures> size = take_pattern(text, pattern)) return size;
    }
    for (const char* pattern : {"# x #", "# × #", "# by #", "#-by-#", "# times #"}) {
        names_its_parts = false;
        if (const std::optional<Captures> size = take_pattern(text, pattern)) return size;
    }
    return std::nullopt;
}

/// "3 x 4 matrix" and "size: 3 x 4" bind. "The inverse of a 3 x 4 matrix" may not, and "a 3 x 4 grid" is no size.
std::optional<StatedSize> size_in(std::string_view line, Source& source) {
    constexpr std::size_t most_digits = 9;
    constexpr std::size_t most_searched = 500;
    const std::string text = simplified(line.substr(0, most_searched));
    for (std::string_view rest = text; !rest.empty(); take_while(rest, is_digit)) {
        take_while(rest, [](char c) { return !is_digit(c); });
        const std::string_view before(text.data(), rest.data());
        if (const std::optional<Captures> size =
                before.ends_with("rows ") ? match_start(rest, "# cols #") : std::nullopt;
            size && (*size)[0].size() <= most_digits && (*size)[1].size() <= most_digits) {
            return StatedSize{source.dimension(Integer((*size)[0]), line.data()),
                              source.dimension(Integer((*size)[1]), line.data()), line.data()};
        }
        bool names_its_parts = false;
        const std::optional<Captures> size = take_size(rest, names_its_parts);
        if (!size || (*size)[0].size() > most_digits || (*size)[1].size() > most_digits) continue;
        const std::vector<std::string_view> lead = tokens_of(before);
        const std::string_view last = lead.empty() ? "" : lead.back();
        const bool is_announced = is_one_of(last, {"size", "shape", "dimension", "dimensions", "matrix"});
        const bool is_first = !has_letter(before) || (lead.size() == 1 && is_one_of(last, {"a", "an", "the"}));
        const bool is_of_matrix = names_its_parts || contains(rest, "matrix") || contains(rest, "array");
        if (!is_announced && !is_of_matrix && !(is_first && !has_letter(rest))) continue;
        return StatedSize{source.dimension(Integer((*size)[0]), line.data()),
                          source.dimension(Integer((*size)[1]), line.data()), line.data(), is_announced || is_first};
    }
    return std::nullopt;
}

/// A command, whose output is what follows.
bool is_prompt_line(std::string_view line) {
    return line.starts_with("sage:") || line.starts_with("? ") || line.starts_with('>') || match_start(line, "@>");
}

void review_comment(std::string_view line, Source& source) {
    if (const std::string_view what = instruction_in(line, source); !what.empty()) {
        source.note("instruction", line.data(),
                    "read the entries as they stand, though " + excerpt(line) + " names " + std::string(what));
    }
    if (!source.stated_size && (source.stated_size = size_in(line, source))) source.stated_size->is_binding = false;
}

}  // namespace

void heed_title(std::string_view line, Source& source) {
    line = trimmed(line);
    source.tick(line.data());
    if (is_prompt_line(line)) return review_comment(line, source);
    if (const std::string_view what = instruction_in(line, source); !what.empty()) {
        source.fail(line.data(), excerpt(line) + " names " + std::string(what) +
                                     "; to read the entries as they stand, remove it or start the line with #");
    }
    const std::optional<StatedSize> size = size_in(line, source);
    std::optional<StatedSize>& stated = source.stated_size;
    if (size && stated && size->is_binding && stated->is_binding &&
        (size->rows != stated->rows || size->cols != stated->cols)) {
        source.fail(line.data(), "the titles give two different sizes");
    }
    if (size && !(stated && stated->is_binding)) stated = size;
}

void skip_titles(std::string_view text, Source& source) {
    for (std::string_view line; !(line = take_content_line(text)).empty();) {
        heed_title(line, source);
        const bool has_run = could_be_row(line);
        const bool has_row = has_run && (!has_letter(line) || line.find_first_of("[{|&") != std::string_view::npos);
        if (line == "-" || (has_row && !is_prompt_line(line))) {
            source.fail(line.data(),
                        excerpt(line) + " could be a part of the matrix; if it is a title, start it with #");
        }
        if (has_run || (has_digit(line) && !has_letter(line))) {
            source.note("title", line.data(), "skipped " + excerpt(line) + " as a title");
        }
    }
}

void review_comments(Source& source) {
    // A mark anywhere in a line, at either end of the text.
    const std::string_view opening = opening_of(source.text);
    const std::string_view ending = source.text.substr(source.text.size() - opening.size());
    for (std::string_view rest : {opening, ending.data() == opening.data() ? std::string_view() : ending}) {
        while (!rest.empty()) {
            const std::string_view line = take_line(rest);
            const std::size_t mark = std::min(
                {line.find('#'), line.find('%'), line.find("//"), line.find("\\\\"), line.find("(*"), line.find("/*")});
            if (mark != std::string_view::npos) review_comment(trimmed(line.substr(mark)), source);
        }
    }
}

void review_digit_strings(Source& source) {
    std::size_t strings = 0, length = 0;
    bool has_leading_zero = false, are_bits = true;
    const char* at = nullptr;
    std::string_view opening = opening_of(source.text);
    if (opening.size() < source.text.size() && contains(opening, '\n'))
        opening = opening.substr(0, opening.rfind('\n'));
    for (std::string_view line : content_lines(opening)) {
        if (strings == 0 && has_letter(line)) continue;
        while (take_while(line, [](char c) { return is_space(c) || contains("[]{}\"',;", c); }), !line.empty()) {
            const std::string_view digits = take_while(line, is_digit);
            if (digits.size() < 2 || (strings++ != 0 && digits.size() != length)) return;
            length = digits.size();
            at = at == nullptr ? digits.data() : at;
            has_leading_zero = has_leading_zero || digits.front() == '0';
            are_bits = are_bits && consists_of(digits, "01");
        }
    }
    if (strings == 0 || (!has_leading_zero && (!are_bits || length < 3 || strings < 2))) return;
    if (has_leading_zero && are_bits) {
        source.fail(at,
                    "the entries look like rows of bits; put spaces between the bits, or give --format table to read "
                    "decimal numbers");
    }
    source.note("digits", at, "read each string of digits as one entry; put spaces between digits that are entries");
}

bool is_descriptive_key(std::string_view key) {
    return is_one_of(lowercase(key),
                     {"name", "title", "label", "id", "description", "comment", "_comment", "note", "notes", "remarks",
                      "source", "author", "date", "created", "exported", "version", "license", "$schema", "_ns"});
}

std::optional<char> take_stated_separator(std::string_view& text) {
    std::string_view rest = text;
    std::string_view line = take_line(rest);
    take_suffix(line, "\r");
    if (take_prefix(line, "\"")) take_suffix(line, "\"");
    if (line.size() < 5 || lowercase(line.substr(0, 4)) != "sep=" || !consists_of(line.substr(5), ",; "))
        return std::nullopt;
    text = rest;
    return line[4];
}

std::vector<std::string_view> title_candidates(std::string_view text) {
    std::vector<std::string_view> lines;
    const char* const limit = end_of(opening_of(text));
    while (lines.size() <= limits::title_lines && text.data() < limit) {
        const std::string_view line = take_content_line(text);
        if (!line.empty()) lines.push_back(line);
    }
    return lines;
}

void require_nothing_more(std::string_view rest, const Source& source) {
    const std::string_view line = take_content_line(rest);
    if (!line.empty()) source.fail(line.data(), excerpt(line) + " follows the end of the matrix");
}

bool could_be_row(std::string_view line) {
    const std::size_t run = longest_run_of_numbers(line);
    return run > 1 || (run == 1 && !contains(trimmed(line), ' ') && !is_letter(trimmed(line).front()));
}

std::size_t longest_run_of_numbers(std::string_view line) {
    const auto separates = [](char c) { return is_space(c) || contains(",;|&[]{}()<>\"=\\", c); };
    std::size_t longest = 0;
    for (std::size_t run = 0; take_while(line, separates), !line.empty();) {
        Integer ignored;
        const Spelling spelling = parse_number(take_while(line, [&](char c) { return !separates(c); }), ignored);
        run = spelling < Spelling::missing ? run + 1 : 0;
        longest = std::max(longest, run);
    }
    return longest;
}

}  // namespace smith::detail
