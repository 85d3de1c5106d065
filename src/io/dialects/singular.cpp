// Singular's matrices: declarations "intmat A[2][3] = 1, 2, ...;" as typed or dumped, the lines "M[1,2]=4" that it
// shows for a matrix over a ring, and intmat(intvec(...),2,3) from print(A, "%l").
#include "io/dialects/dialects.hpp"
#include "io/matrix/readers.hpp"
#include "io/matrix/remarks.hpp"
#include "io/matrix/rows.hpp"
#include "io/source/pick.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

bool is_matrix_type(std::string_view name) { return is_one_of(name, {"intmat", "bigintmat", "matrix"}); }

std::string_view without_comments(std::string_view text) {
    for (skip_spaces(text); is_comment(text); skip_spaces(text)) take_line(text);
    return text;
}

Matrix from_flat_text(std::string_view list, const StatedSize& size, Source& source) {
    source.require_memory(list.size() / 2, sizeof(Integer));
    std::vector<Integer> values;
    while (!trimmed(list).empty()) values.push_back(source.integer(trimmed(take_until(list, ","))));
    return filled_by_rows(std::move(values), size, source);
}

/// A statement that is not understood could change a matrix.
Matrix from_declarations(std::string_view rest, Source& source) {
    struct Declaration {
        std::string_view name, type, ring, text;
    };
    std::vector<Declaration> declarations;
    std::string_view ring = "0";
    while (!(rest = without_comments(rest)).empty()) {
        source.tick(rest.data());
        if (!contains(rest, ';')) source.fail_cut_off("the closing ';' is missing");
        std::string_view statement = take_until(rest, ";");
        const std::string_view command = take_name(statement);
        if (const auto name = is_matrix_type(command) ? take_pattern(statement, " @") : std::nullopt) {
            declarations.push_back({(*name)[0], command, ring, statement});
        } else if (command == "ring" && take_pattern(statement, " @ = ")) {
            ring = trimmed(take_until(statement, ","));
        } else if (!is_one_of(command, {"option", "load", "LIB", "RETURN"})) {
            source.fail(command.data(), "a statement other than a declaration may change the matrix");
        }
    }
    const Declaration& picked = pick_from(declarations, source);
    if (picked.type == "matrix" &&
        !is_one_of(picked.ring, {"0", "(0)", "integer", "(integer)", "ZZ", "(ZZ)", "QQ", "(QQ)"})) {
        source.fail(picked.ring.data(), "the ring " + excerpt(picked.ring) + " is not the integers");
    }
    std::string_view list = picked.text;
    const std::optional<Captures> size = take_pattern(list, " [ # ] [ # ] = ");
    if (!size) source.fail(list.data(), "the declaration has no size and entries");
    return from_flat_text(list, source.size((*size)[0], (*size)[1]), source);
}

/// Every entry is listed, row after row.
Matrix from_entry_lines(std::string_view rest, Source& source) {
    std::vector<NamedText> matrices;
    for (const std::string_view line : content_lines(rest)) {
        const std::optional<Captures> first = match_start(line, " @[1,1]=");
        if (first) matrices.push_back({(*first)[0], line});
        matrices.back().text = {matrices.back().text.data(), end_of(line)};
    }
    const NamedText& picked = pick_from(matrices, source);
    RowCollector rows(source);
    std::size_t length = 0;
    for (std::string_view line : content_lines(picked.text)) {
        const char* at = line.data();
        const std::optional<Captures> place = take_pattern(line, " @[#,#]=");
        if (place && length != 0 && (*place)[2] == "1") {
            rows.end_row(at);
            length = 0;
        }
        if (!place || (*place)[0] != picked.name || source.dimension((*place)[1]) != rows.rows() + 1 ||
            source.dimension((*place)[2]) != ++length) {
            source.fail(at, "this is not the next entry of " + excerpt(picked.name));
        }
        rows.add(source.integer(line));
    }
    rows.end_row(end_of(picked.text));
    return rows.finish();
}

AnyMatrix from_conversion(std::string_view rest, Source& source) {
    const std::string_view list = take_until(rest, ")");
    const std::optional<Captures> stated = take_pattern(rest, " , # , # )");
    if (!stated) source.fail(end_of(list), "the size is missing after the entries");
    require_nothing_more(rest, source);
    const StatedSize size = source.size((*stated)[0], (*stated)[1]);
    AnyMatrix a = contains(list, '[') ? read_bracketed(list, source) : from_flat_text(list, size, source);
    source.check_size(a, size);
    return a;
}

}  // namespace

std::optional<AnyMatrix> read_singular(Source& source) {
    const char* first_ring = nullptr;
    for (const std::string_view line : title_candidates(source.text)) {
        if (first_ring == nullptr && line.starts_with("ring ")) first_ring = line.data();
        std::string_view rest(line.data(), end_of(source.text));
        const std::optional<Captures> declared = match_start(line, "@ @ [ # ] [");
        const std::optional<Captures> converted = take_pattern(rest, "@(@(");
        if (declared && is_matrix_type((*declared)[0])) {
            const char* start = first_ring != nullptr ? first_ring : line.data();
            skip_titles({source.text.data(), start}, source);
            return from_declarations({start, end_of(source.text)}, source);
        }
        const bool is_conversion = converted && is_matrix_type((*converted)[0]) &&
                                   is_one_of((*converted)[1], {"intvec", "bigintvec", "ideal"});
        if (!is_conversion && !match_start(line, "@[1,1]=")) continue;
        skip_titles({source.text.data(), line.data()}, source);
        return is_conversion ? from_conversion(rest, source) : from_entry_lines(rest, source);
    }
    return std::nullopt;
}

}  // namespace smith::detail
