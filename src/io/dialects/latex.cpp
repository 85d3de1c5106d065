// LaTeX: the environments matrix, pmatrix, bmatrix and their kin, array and tabular, and plain TeX's \pmatrix{...}.
// The formula may hold only brackets and a name beside the matrix, as a factor or an exponent would change it.
#include <algorithm>
#include <utility>

#include "io/dialects/dialects.hpp"
#include "io/matrix/readers.hpp"
#include "io/matrix/remarks.hpp"
#include "io/matrix/rows.hpp"
#include "io/source/pick.hpp"
#include "io/source/text.hpp"
#include "io/table/cells.hpp"

namespace smith::detail {
namespace {

/// Maxima writes both ways to open and to close a matrix, for TeX to choose.
constexpr std::string_view either_opening = R"(\ifx\endpmatrix\undefined\pmatrix{\else\begin{pmatrix}\fi)";
constexpr std::string_view either_closing = R"(\ifx\endpmatrix\undefined}\else\end{pmatrix}\fi)";

struct TexMatrix {
    std::string_view name;
    /// The text up to the neighbouring matrices, and the rows.
    std::string_view before, body, after;
    bool is_tabular = false;
};

/// The inside of {...}, which must start the text.
std::string_view take_group(std::string_view& text, const Source& source) {
    std::size_t depth = 0;
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (text[i] == '{') ++depth;
        if (text[i] != '}' || --depth != 0) continue;
        const std::string_view inside = text.substr(1, i - 1);
        text.remove_prefix(i + 1);
        return inside;
    }
    source.fail_cut_off("a brace is never closed");
}

std::string_view take_body(std::string_view& text, std::string_view closing, const Source& source) {
    if (!contains(text, closing)) source.fail_cut_off(excerpt(closing) + " is missing");
    return take_until(text, closing);
}

/// Nothing unless a matrix starts the text.
std::optional<TexMatrix> take_tex_matrix(std::string_view& text, const Source& source) {
    TexMatrix matrix;
    std::string_view rest = text;
    if (take_prefix(rest, either_opening)) {
        matrix.body = take_body(rest, either_closing, source);
    } else if (match_start(rest, "\\pmatrix{") || match_start(rest, "\\matrix{")) {
        rest.remove_prefix(rest.find('{'));
        matrix.body = take_group(rest, source);
    } else {
        if (!take_pattern(rest, "\\begin {")) return std::nullopt;
        const std::string_view kind = take_while(rest, [](char c) { return is_letter(c) || c == '*'; });
        matrix.is_tabular = kind == "tabular";
        const bool has_columns = kind == "array" || matrix.is_tabular;
        if (!take_prefix(rest, "}") || !(has_columns || kind.ends_with("matrix") || kind.ends_with("matrix*")))
            return std::nullopt;
        take_pattern(rest, " [@]");
        skip_spaces(rest);
        if (has_columns && rest.starts_with('{')) take_group(rest, source);
        matrix.body = take_body(rest, "\\end{" + std::string(kind) + "}", source);
    }
    text = rest;
    return matrix;
}

std::vector<TexMatrix> tex_matrices_in(Source& source) {
    std::vector<TexMatrix> matrices;
    const char* previous_end = source.text.data();
    for (std::string_view rest = source.text;
         take_while(rest, [](char c) { return c != '\\' && c != '%' && c != '#'; }), !rest.empty();) {
        source.tick(rest.data());
        const char* start = rest.data();
        std::optional<TexMatrix> matrix = take_tex_matrix(rest, source);
        if (!matrix) {
            const bool is_label_of_maxima = match_start(rest, "%i#)") || match_start(rest, "%o#)");
            rest.remove_prefix(std::min(rest.size(), rest.front() == '\\' || is_label_of_maxima ? 2 : rest.find('\n')));
            continue;
        }
        matrix->before = {previous_end, start};
        matrix->after = rest;
        if (!matrices.empty()) matrices.back().after = matrix->before;
        std::string_view lead = trimmed(matrix->before.substr(0, matrix->before.rfind('=') + 1));
        if (take_suffix(lead, "=") && !(lead = trimmed(lead)).empty())
            matrix->name = lead.substr(lead.find_last_of(" \n$[(&,") + 1);
        previous_end = rest.data();
        source.require_memory(matrices.size(), 2 * sizeof(TexMatrix));
        matrices.push_back(*matrix);
    }
    return matrices;
}

constexpr std::array<std::string_view, 10> tex_spaces{
    "\\,", "\\;", "\\:", "\\!", "\\ ", "~", "\\quad", "\\qquad", "\\displaystyle", "\\hfill"};

/// Removes any of the marks and spaces, again and again, with take_prefix or take_suffix.
void strip(std::string_view& text, bool (*take)(std::string_view&, std::string_view),
           std::initializer_list<std::string_view> marks) {
    const auto takes = [&](std::string_view mark) { return take(text, mark); };
    while (takes(" ") || takes("\n") || takes("\r") || takes("\t") || std::any_of(marks.begin(), marks.end(), takes) ||
           std::any_of(tex_spaces.begin(), tex_spaces.end(), takes)) {
    }
}

void check_before(std::string_view before, Source& source) {
    const char* at = end_of(before);
    std::string_view lead = before;
    const auto starts_formula = [&] {
        return lead.empty() || lead.ends_with('=') || lead.ends_with('$') || lead.ends_with("\\[") ||
               lead.ends_with("\\(");
    };
    for (strip(lead, take_suffix, {});
         !starts_formula() && (take_suffix(lead, "(") || take_suffix(lead, "[") || take_suffix(lead, "{"));) {
        strip(lead, take_suffix, {"\\left", "\\bigl", "\\Bigl", "\\big", "\\Big"});
    }
    skip_titles(lead.substr(0, lead.rfind('\n') + 1), source);
    const std::string_view last_line = trimmed(lead.substr(lead.rfind('\n') + 1));
    if (!is_comment(last_line)) heed_title(last_line, source);
    const bool is_set_apart =
        contains({end_of(lead), at}, '\n') && (is_comment(last_line) || last_line.ends_with(':') ||
                                               (last_line.find_first_of("\\=+-*/^") == std::string_view::npos &&
                                                !last_line.empty() && is_letter(last_line.back())));
    const bool follows_begin =
        last_line.ends_with('}') && last_line.substr(last_line.rfind('\\') + 1).starts_with("begin");
    if (!starts_formula() && !is_set_apart && !follows_begin && !last_line.ends_with("\\centering")) {
        source.fail(at, excerpt(last_line) + " stands before the matrix and may change it");
    }
}

void check_after(std::string_view rest, Source& source) {
    strip(rest, take_prefix,
          {"\\right.", "\\right", "\\bigr", "\\Bigr", "\\big", "\\Big", ")", "]", "}", ".", ",", ";", "\\nonumber",
           "\\notag"});
    const auto starts = [&](std::string_view mark) { return rest.starts_with(mark); };
    const std::array<std::string_view, 9> ends{"$", "\\]", "\\)", "\\end", "\\label", "\\caption", "%", "```", "="};
    if (!rest.empty() && std::none_of(ends.begin(), ends.end(), starts) && !match_start(rest, "@ =") &&
        !match_start(rest, "@_# =")) {
        source.fail(rest.data(), excerpt(take_line(rest)) + " follows the matrix and may change it");
    }
    skip_titles(rest, source);
}

/// The text of a cell without its spacing, rules, comments and braces. Other commands stay, to be refused.
std::string plain_cell(std::string_view cell, const Source& source) {
    std::string text;
    while (true) {
        const std::size_t length = cell.size();
        strip(cell, take_prefix, {});
        if (cell.empty()) break;
        if (cell.size() != length && !text.ends_with('-')) text += ' ';
        std::string_view after = cell;
        const std::string_view command = take_prefix(after, "\\") ? take_while(after, is_letter) : "";
        if (is_one_of(command, {"hline", "toprule", "midrule", "bottomrule", "mathbf", "textbf", "mathrm", "text"})) {
            cell = after;
        } else if (is_one_of(command, {"phantom", "hphantom", "cline"}) && after.starts_with('{')) {
            take_group(cell = after, source);
        } else if (command.ends_with("dots")) {
            return "...";
        } else {
            if (!contains("{}$", cell.front())) text += cell.front();
            cell.remove_prefix(1);
        }
    }
    text = std::string(trimmed(text));
    if (is_grouped(text, ' ')) std::erase(text, ' ');  // as Macaulay2's 12\,345\,678
    return text;
}

/// Calls visit(cells, at) for each row that is not empty.
template <class Visit>
void visit_tex_rows(std::string_view body, Source& source, Visit visit) {
    std::vector<std::string> cells;
    std::string cell;
    const char* at = nullptr;
    for (bool is_last = false; !is_last;) {
        is_last = body.empty();
        source.tick(body.data());
        const bool ends_row = is_last || take_prefix(body, "\\\\") || take_prefix(body, "\\cr");
        if (ends_row && body.starts_with('[') && !match_start(body, "[ # ]")) take_until(body, "]");  // a distance
        if (ends_row || take_prefix(body, "&")) {
            cells.push_back(plain_cell(std::exchange(cell, {}), source));
        } else if (body.front() == '%') {
            take_line(body);
        } else {
            if (at == nullptr && !is_space(body.front())) at = body.data();
            cell += body.front();
            body.remove_prefix(1);
        }
        if (!ends_row) continue;
        if (cells.size() > 1 || !cells[0].empty()) visit(cells, at != nullptr ? at : body.data());
        cells.clear();
        at = nullptr;
    }
}

/// A tabular may have labels, as any table.
Matrix from_tex(const TexMatrix& matrix, Source& source) {
    RowCollector rows(source);
    std::string table;
    visit_tex_rows(matrix.body, source, [&](const std::vector<std::string>& cells, const char* at) {
        for (const std::string& cell : cells) {
            if (matrix.is_tabular) {
                table.append(cell).append("\t");
            } else {
                rows.add(source.integer(cell, at));
            }
        }
        matrix.is_tabular ? table.push_back('\n') : rows.end_row(at);
    });
    if (matrix.is_tabular) return read_cells(table, matrix.body.data(), "", source);
    if (rows.rows() == 0) note_shapeless(matrix.body.data(), source);
    return rows.finish();
}

}  // namespace

std::optional<AnyMatrix> read_latex(Source& source) {
    const std::string_view opening = opening_of(source.text);
    if (!contains(opening, "\\begin") && !contains(opening, "\\pmatrix") && !contains(opening, "\\matrix"))
        return std::nullopt;
    const std::vector<TexMatrix> matrices = tex_matrices_in(source);
    if (matrices.empty()) return std::nullopt;
    const TexMatrix& picked = pick_from(matrices, source);
    check_before(picked.before, source);
    check_after(picked.after, source);
    return from_tex(picked, source);
}

}  // namespace smith::detail
