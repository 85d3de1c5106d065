// What polymake prints: rows between "<" and ">", and sparse rows "(columns) (index value) ..." counted from 0.
#include <algorithm>

#include "io/dialects/dialects.hpp"
#include "io/matrix/entries.hpp"
#include "io/matrix/remarks.hpp"
#include "io/matrix/rows.hpp"
#include "io/source/pick.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

/// Each row is sparse or dense, whichever is shorter.
SparseMatrix from_mixed_rows(const std::vector<std::string_view>& lines, Source& source) {
    const auto length_of = [&](std::string_view line) {
        const std::optional<Captures> length = match_start(line, " (#)");
        return length ? source.dimension((*length)[0]) : tokens_of(line).size();
    };
    const std::size_t cols = length_of(lines.front());
    EntryList entries(source, lines.size(), cols, 0);
    for (std::size_t i = 0; i < lines.size(); ++i) {
        std::string_view rest = lines[i];
        const char* at = rest.data();
        if (length_of(rest) != cols)
            source.fail(at,
                        "the row has " + entries_text(length_of(rest)) + ", but the first has " + std::to_string(cols));
        const bool is_sparse = take_pattern(rest, " (#)").has_value();
        for (std::size_t j = 0; !rest.empty(); ++j) {
            const std::optional<Captures> index = is_sparse ? take_pattern(rest, " (# ") : std::nullopt;
            if (is_sparse && (!index || !contains(rest, ')')))
                source.fail(at, excerpt(rest) + " is not a pair '(index value)'");
            entries.add(i, index ? source.integer((*index)[0]) : j,
                        source.integer(index ? take_until(rest, ")") : take_token(rest)), at);
        }
    }
    return entries.finish(Repeats::add_with_note);
}

AnyMatrix from_printed_rows(std::string_view text, Source& source) {
    const std::vector<std::string_view> lines = content_lines(text);
    if (contains(text, '(') && !lines.empty()) return from_mixed_rows(lines, source);
    RowCollector rows(source);
    for (const std::string_view line : lines) rows.add_row(line);
    return rows.finish();
}

/// Maple's angle brackets have commas, bars or semicolons inside.
bool opens_rows(std::string_view rest) {
    if (!take_prefix(rest, "<")) return false;
    const std::string_view inside = take_until(rest, ">");
    return contains(inside, '\n') && has_digit(inside) && !has_letter(inside) &&
           inside.find_first_of(",|;<[") == std::string_view::npos;
}

}  // namespace

std::optional<AnyMatrix> read_polymake(Source& source) {
    for (const std::string_view line : title_candidates(source.text)) {
        std::string_view rest(line.data(), end_of(source.text));
        if (!opens_rows(rest)) continue;
        skip_titles({source.text.data(), line.data()}, source);
        std::vector<NamedText> matrices;
        while (take_pattern(rest, " <")) {
            if (!contains(rest, '>')) source.fail_cut_off("the closing '>' is missing");
            matrices.push_back({"", take_until(rest, ">")});
        }
        require_nothing_more(rest, source);
        return from_printed_rows(pick_from(matrices, source).text, source);
    }
    const std::string_view opening = opening_of(source.text);
    if (!contains(opening, ") (")) return std::nullopt;
    const std::vector<std::string_view> lines = content_lines(opening);
    const auto is_sparse_row = [](std::string_view line) {
        return match_start(line, "(#) (# -#)") || match_start(line, "(#) (# #)");
    };
    if (std::none_of(lines.begin(), lines.end(), is_sparse_row)) return std::nullopt;
    return from_printed_rows(source.text, source);
}

}  // namespace smith::detail
