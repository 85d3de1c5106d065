// What GAP displays for a matrix object: "<2x3-matrix over Integers:", the rows in brackets, and ">".
#include "io/dialects/dialects.hpp"
#include "io/matrix/readers.hpp"
#include "io/matrix/remarks.hpp"
#include "io/matrix/residues.hpp"
#include "io/matrix/rows.hpp"
#include "io/source/text.hpp"

namespace smith::detail {

namespace {

/// For a long modulus the rows stand between that heading and a line "modulo m".
std::optional<AnyMatrix> read_gap_residues(std::string_view heading, Source& source) {
    std::string_view rest(end_of(heading), end_of(source.text));
    const std::string_view rows = take_until(rest, "modulo ");
    const std::string_view modulus = take_token(rest);
    if (!is_digits(modulus)) return std::nullopt;
    skip_titles({source.text.data(), heading.data()}, source);
    require_residues(source.integer(modulus), heading, source);
    require_nothing_more(rest, source);
    return read_bracketed(rows, source);
}

}  // namespace

std::optional<AnyMatrix> read_gap_display(Source& source) {
    for (std::string_view line : title_candidates(source.text)) {
        const char* at = line.data();
        if (std::optional<AnyMatrix> a = line == "ZmodnZ matrix:" ? read_gap_residues(line, source) : std::nullopt)
            return a;
        if (!take_prefix(line, "<")) continue;
        take_prefix(line, "immutable ");
        const std::optional<Captures> header = take_pattern(line, "#x#-matrix over ");
        if (!header) continue;
        skip_titles({source.text.data(), at}, source);
        if (!take_suffix(line, ":")) source.fail(at, "this is GAP's summary of a matrix; use Print or Display");
        if (const std::optional<Captures> ring = match_all(line, "(Integers mod #)")) {
            require_residues(source.integer((*ring)[0]), line, source);
        } else if (const std::optional<Captures> field = match_all(line, "@(#)");
                   field && names_residue_ring((*field)[0])) {
            require_residue_ring((*field)[0], source.integer((*field)[1]), source);
        } else if (!is_one_of(line, {"Integers", "Rationals"})) {
            source.fail(at, "the ring " + excerpt(line) + " is not the integers");
        }
        std::string_view rest(end_of(line) + 1, end_of(source.text));
        if (!contains(rest, '>')) source.fail_cut_off("the closing '>' is missing");
        const std::string_view rows = take_until(rest, ">");
        require_nothing_more(rest, source);
        const StatedSize size = source.size((*header)[0], (*header)[1]);
        AnyMatrix a = trimmed(rows) == "]" ? filled_by_rows({}, size, source) : read_bracketed(rows, source);
        source.check_size(a, size);
        return a;
    }
    return std::nullopt;
}

}  // namespace smith::detail
