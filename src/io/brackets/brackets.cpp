// Matrices in brackets: finds where one starts, past titles, prompts and "name :=", and has it parsed.
#include <algorithm>

#include "io/brackets/meaning.hpp"
#include "io/brackets/tokens.hpp"
#include "io/matrix/readers.hpp"
#include "io/matrix/remarks.hpp"
#include "io/source/limits.hpp"
#include "io/source/number.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

/// Takes off gp's "%1 =" and Mathematica's "Out[1]=".
std::string_view without_history(std::string_view line) {
    std::string_view rest = line;
    if (!take_prefix(rest, "%") && !take_prefix(rest, "Out[") && !take_prefix(rest, "In[")) return line;
    if (take_while(rest, is_digit).empty()) return line;
    take_while(rest, [](char c) { return c == ']' || c == ':' || c == ' '; });
    take_prefix(rest, "//MatrixForm");
    return take_prefix(rest, "=") || line.front() != '%' ? trimmed(rest) : line;
}

/// Whether what follows an opening bracket could be entries or rows.
bool opens_entries(char opener, std::string_view rest) {
    skip_spaces(rest);
    if (rest.empty()) return true;
    if (opener == '(') return rest.front() == '(' || rest.front() == '[';
    if (take_prefix(rest, "...")) return true;
    return contains("0123456789+-[{<(]};\"'#", rest.front());
}

/// Sage's vectors and Python's tuples, when the text is nothing else.
bool is_tuple(std::string_view text) {
    text = trimmed(text);
    return take_prefix(text, "(") && take_suffix(text, ")") && contains(text, ", ") &&
           consists_of(text, "0123456789-, \r\n");
}

struct BracketedText {
    /// The lines before the matrix, or their starts, without comments.
    std::vector<std::string_view> titles;
    /// Empty if no bracket could open a matrix.
    std::string_view matrix;
};

BracketedText find_bracketed(std::string_view text) {
    if (is_tuple(text)) return {{}, text};
    const char* const end = end_of(text);
    // Brackets after other text may be part of a title; if a matrix follows, they may equally be its first row.
    BracketedText found;
    for (std::size_t lines = 0; lines < limits::title_lines && (skip_spaces(text), !text.empty());) {
        if (skip_block_comment(text)) continue;
        const std::string_view line = without_history(trimmed(take_line(text)));
        if (is_comment(line) || line.starts_with("\\\\")) continue;
        ++lines;
        const std::size_t at = line.find_first_of("[{<(");
        if (at == std::string_view::npos) {
            if (!line.empty() && !has_letter(line) && is_digit(line.back())) return {};
            if (found.matrix.empty()) found.titles.push_back(line);
            continue;
        }
        if (line.substr(at).starts_with("[,")) return {};  // R's column labels
        std::string_view before = trimmed(line.substr(0, at));
        before = trimmed(before.substr(before.find_last_of("=:>?") + 1));
        if (take_prefix(before, "return")) skip_spaces(before);
        const std::string name = lowercase(before);
        const bool is_name = !name.empty() && std::all_of(name.begin(), name.end(), is_name_character);
        const bool is_attached = is_name && end_of(before) == line.data() + at;
        const bool is_call =
            is_attached && (line[at] == '{' ? name == "rational"
                                            : contains(name, "mat") || contains(name, "array") || name == "vector");
        const bool opens = is_call || opens_entries(line[at], {line.data() + at + 1, end});
        const bool is_heading = match_all(line, "[@]") && (match_start(text, " [ [") || !match_start(text, " ["));
        const bool may_open = opens || (line.starts_with('[') && !is_heading);
        if (found.matrix.empty()) {
            if (may_open) found.matrix = {before.empty() ? line.data() + at : before.data(), end};
            found.titles.push_back(may_open ? std::string_view(line.data(), found.matrix.data()) : line);
        }
        if (opens && (before.empty() || is_call)) return found;
    }
    const std::string_view suspect = trimmed(found.matrix);
    const bool ends_as_table = suspect.empty() || is_digit(suspect.back()) || suspect.ends_with('"');
    return ends_as_table ? BracketedText() : found;
}

/// Rows that are displayed one under the other.
AnyMatrix from_displayed_rows(std::vector<Syntax>& rows, Source& source) {
    RowGaps gaps;
    for (std::size_t i = 1; i < rows.size(); ++i) {
        const std::string_view above(rows[i - 1].at(), rows[i].at());
        gaps.add_row(contains(above, "\n\n") || contains(above, "\n\r\n"), rows[i].at());
    }
    gaps.note(source);
    // SymPy's pretty printer puts empty brackets between the rows.
    if (!rows.front().numbers.empty()) {
        std::erase_if(rows, [](const Syntax& row) { return row.is_flat() && row.numbers.empty(); });
    }
    return from_rows_of(rows, {}, source);
}

}  // namespace

void refuse_node(const Syntax& node, const Source& source) {
    if (node.kind == Syntax::name || node.kind == Syntax::call) {
        if (is_one_of(node.text, {"Z", "Mod", "ZmodnZObj", "ZmodpZObj"})) {
            source.fail(node.at(), excerpt(node.text) + " makes a residue, which is not an integer");
        }
        Integer ignored;
        source.fail(node.at(), complaint(node.text, parse_number(node.text, ignored)));
    }
    if (node.text == "<") source.fail(node.at(), "'<' starts something that was left out; print the matrix in full");
    source.fail(node.at(), "the brackets do not make rows of integers");
}

std::span<Integer> numbers_of(Syntax& list, const Source& source) {
    if (list.is_flat()) return list.numbers;
    const auto odd = std::find_if(list.items.begin(), list.items.end(),
                                  [](const Syntax& item) { return item.kind != Syntax::number; });
    refuse_node(list.kind == Syntax::list && odd != list.items.end() ? *odd : list, source);
}

AnyMatrix matrix_of(Syntax& node, const Constructor& constructor, Source& source) {
    if (node.kind != Syntax::call && node.kind != Syntax::list) refuse_node(node, source);
    AnyMatrix a = node.kind == Syntax::call ? from_call(node, source) : from_list(node, constructor, source);
    if (!node.is_transposed) return a;
    return std::visit([](const auto& any) -> AnyMatrix { return any.transposed(); }, a);
}

bool is_bracketed(std::string_view text) { return !find_bracketed(text).matrix.empty(); }

AnyMatrix read_bracketed(std::string_view part, Source& source) {
    const BracketedText found = find_bracketed(part);
    if (found.matrix.empty()) source.fail(part.data(), "no bracket opens a matrix where one is expected");
    for (const std::string_view title : found.titles) skip_titles(title, source);
    std::vector<Syntax> parts = parse_syntax(source, found.matrix);
    return parts.size() == 1 ? matrix_of(parts.front(), {}, source) : from_displayed_rows(parts, source);
}

void require_echo(const AnyMatrix& shown, std::string_view input, Source& source) {
    const auto sparse = [](const auto& a) { return SparseMatrix(a); };
    if (std::visit(sparse, shown) == std::visit(sparse, read_bracketed(input, source))) return;
    source.fail(input.data(), "this input differs from the matrix shown for it");
}

}  // namespace smith::detail
