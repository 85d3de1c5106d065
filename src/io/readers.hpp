// One reader for each family of formats.
#pragma once

#include <optional>
#include <string>

#include "io/source.hpp"

namespace smith::detail {

inline bool is_npy(std::string_view bytes) { return bytes.starts_with("\x93NUMPY"); }
Matrix read_npy(Source& source);

/// The fast path: a size line, then one row of bare integers on each line. Empty for any other bytes.
std::optional<Matrix> read_clean_plain(Source& source);

/// The source's bytes as UTF-8, with line feeds, and with ASCII in place of its look-alikes. Empty if they are that
/// already. Fails on bytes that are not text. The readers below take decoded text.
std::optional<std::string> decode_text(Source& source);

bool is_matrix_market(std::string_view text);
AnyMatrix read_matrix_market(Source& source);

bool is_sms(std::string_view text);
SparseMatrix read_sms(Source& source);
SparseMatrix read_triples(Source& source);

/// What computer algebra systems print, and JSON.
bool is_bracketed(std::string_view text);
AnyMatrix read_bracketed(Source& source);

/// Plain in any layout, and tables with no size line.
Matrix read_table(Source& source);

}  // namespace smith::detail
