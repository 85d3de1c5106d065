// Texts that give values to several names: "A = ...", "A := ...", "A <- ...", "A: matrix(...)", and a line "A:" or R's
// "$A" above the value.
#include <iterator>

#include "io/matrix/remarks.hpp"
#include "io/source/pick.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

struct Assignment {
    std::string_view name;
    /// From the name to the next assignment.
    std::string_view text;
    const char* value = nullptr;
};

std::optional<Assignment> assignment_at(std::string_view rest) {
    const char* start = rest.data();
    const bool is_list_item = take_prefix(rest, "$");
    const std::string_view name = take_name(rest);
    if (name.empty()) return std::nullopt;
    const auto skip_blanks = [&] { take_while(rest, [](char c) { return c != '\n' && is_space(c); }); };
    skip_blanks();
    const bool is_assigned = take_prefix(rest, "=") || take_prefix(rest, ":=") || take_prefix(rest, "<-");
    const bool has_colon = !is_assigned && take_prefix(rest, ":");
    skip_blanks();
    const bool is_heading = (has_colon || is_list_item) && rest.starts_with('\n');
    // Other text after a colon belongs to a title, a prompt or a row with a label.
    const bool is_maxima = has_colon && name != "sage" && rest.starts_with("matrix(");
    if (!is_assigned && !is_heading && !is_maxima) return std::nullopt;
    return Assignment{name, {start, end_of(rest)}, rest.data()};
}

/// Those that start a line or follow a semicolon, outside all brackets.
std::vector<Assignment> assignments_in(Source& source) {
    std::vector<Assignment> found;
    std::ptrdiff_t depth = 0;
    std::string_view rest = source.text;
    for (std::string_view line; !(line = take_content_line(rest)).empty();) {
        for (bool starts_statement = true; !line.empty(); line.remove_prefix(1)) {
            // Most of a large file is entries and their separators.
            take_while(
                line, [&](char c) { return c == ' ' || (!starts_statement && (is_digit(c) || c == ',' || c == '-')); });
            if (line.empty()) break;
            const char c = line.front();
            if (const auto next =
                    starts_statement && depth <= 0 ? assignment_at({line.data(), end_of(source.text)}) : std::nullopt) {
                source.require_memory(found.size(), 2 * sizeof(Assignment));
                if (!found.empty()) found.back().text = {found.back().text.data(), line.data()};
                found.push_back(*next);
            }
            if (c == '#' || c == '%' || line.starts_with("// ")) break;
            starts_statement = c == ';';
            depth += brackets_opened(c);
        }
        source.tick(rest.data());
    }
    return found;
}

/// Whether the value is more than a number, a ring or a phrase.
bool may_be_matrix(const Assignment& assignment) {
    std::string_view value(assignment.value, end_of(assignment.text));
    const std::string_view first = take_line(value);
    if (first.find_first_of("[{<") != std::string_view::npos) return true;
    if (has_digit(first))
        return contains(lowercase(first), "matrix(") || contains(first, "Mat(") || contains(first, "c(");
    for (std::string_view line; !(line = take_content_line(value)).empty();) {
        if (could_be_row(line)) return true;
    }
    return false;
}

/// Fails if a later line starts with the name, as "A[1][1] := 5" does, and so may change the matrix.
void require_final(const Assignment& picked, const std::vector<Assignment>& matrices, const Source& source) {
    std::string_view rest(end_of(picked.text), end_of(source.text));
    auto next = matrices.begin();
    for (std::string_view line; !(line = take_content_line(rest)).empty();) {
        const char* at = line.data();
        while (next != matrices.end() && next->text.data() < at) ++next;
        if (next != matrices.end() && next->text.data() == at) continue;
        if (take_name(line) == picked.name && contains(line, '=')) {
            source.fail(at, excerpt(picked.name) + " is changed after it is given");
        }
    }
}

}  // namespace

void narrow_to_assignment(Source& source) {
    const std::string_view opening = opening_of(source.text);
    if (opening.find_first_of("=:$<") == std::string_view::npos) return;
    const std::vector<Assignment> all = assignments_in(source);
    std::vector<Assignment> matrices;
    std::copy_if(all.begin(), all.end(), std::back_inserter(matrices), may_be_matrix);
    // With one matrix nothing is cut away, so the readers judge all that surrounds it.
    if (matrices.empty() || (matrices.size() == 1 && !source.pick)) return;
    const Assignment& picked = pick_from(matrices, source);
    require_final(picked, matrices, source);
    skip_titles({source.text.data(), all.front().text.data()}, source);
    for (const Assignment& other : all) {
        if (other.value < picked.value && !may_be_matrix(other)) skip_titles(other.text, source);
    }
    source.stated_size.reset();  // it may be that of any of them
    source.text = picked.text;
}

}  // namespace smith::detail
