// One reader for each family of formats. All but the first two expect decoded text.
#pragma once

#include <optional>

#include "io/source.hpp"

namespace smith::detail {

/// The fast path: a size line, then one row of bare integers on each line. Empty for any other text.
std::optional<Matrix> read_clean_plain(Source& source);

bool is_matrix_market(std::string_view text);
AnyMatrix read_matrix_market(Source& source);

bool is_sms(std::string_view text);
SparseMatrix read_sms(Source& source);
SparseMatrix read_triples(Source& source);

/// Plain in any layout, and tables with no size line.
Matrix read_table(Source& source);

}  // namespace smith::detail
