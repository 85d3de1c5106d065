// What Julia displays: a line such as "3×4 Matrix{Int64}:" or "3-element Vector{BigInt}:", then the rows.
#include "io/brackets/meaning.hpp"
#include "io/dialects/dialects.hpp"
#include "io/matrix/remarks.hpp"
#include "io/matrix/rows.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

/// Residues are displayed as integers are, so only the type in braces tells them apart.
void require_integer_type(std::string_view type, const Source& source) {
    for (std::string_view rest = type; contains(rest, '{');) {
        take_until(rest, "{");
        const std::string_view name = take_name(rest);
        if (is_julia_type(name) || is_one_of(name, {"Float32", "BigFloat", "Number"})) continue;
        source.fail(type.data(), "the entries have the type " + excerpt(name) + ", which is not known to be integers");
    }
}

}  // namespace

std::optional<AnyMatrix> read_julia_display(Source& source) {
    for (const std::string_view line : title_candidates(source.text)) {
        std::string_view type = line;
        const std::optional<Captures> matrix = take_pattern(type, "#×# ");
        const std::optional<Captures> vector = matrix ? std::nullopt : take_pattern(type, "#-element ");
        if ((!matrix && !vector) || !contains(type, '{')) continue;
        skip_titles({source.text.data(), line.data()}, source);
        require_integer_type(type, source);
        const StatedSize size = matrix ? source.size((*matrix)[0], (*matrix)[1])
                                       : StatedSize{source.dimension((*vector)[0]), 1, line.data()};
        RowCollector rows(source);
        // Structured and sparse matrices show a centred dot for zero, which decoding has made a star.
        for (const std::string_view row : content_lines({end_of(line), end_of(source.text)})) {
            if (row != "julia>") rows.add_row(row, "*");
        }
        AnyMatrix a = rows.rows() == 0 ? filled_by_rows({}, size, source) : rows.finish();
        source.check_size(a, size);
        return a;
    }
    return std::nullopt;
}

}  // namespace smith::detail
