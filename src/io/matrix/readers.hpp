// One reader for each family of text formats. dialects/ has the notations of single programs, and binary/ the rest.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "io/source/encoding.hpp"
#include "io/source/source.hpp"

namespace smith::detail {

/// The fast path: a size line, then one row of bare integers on each line. Empty for any other bytes.
std::optional<Matrix> read_clean_plain(Source& source);
/// A zero matrix. Most of the time of a large one goes to its page faults, which all threads take.
Matrix room_for_entries(std::size_t rows, std::size_t cols, Context& context);
/// Whether the line holds exactly the integers of the row, which must start as zeros.
bool parse_clean_row(std::string_view line, std::span<Integer> row);

/// read_matrix, for a source that has another name than the path.
AnyMatrix read_whole_file(const std::string& path, Source& source, const ReadOptions& reading);
/// The same for a file's contents.
AnyMatrix read_bytes(std::string_view bytes, Source& source, const ReadOptions& reading);
/// Once a read has succeeded.
void pass_on_notes(Source& source, const ReadOptions& reading);

// The readers below take decoded text.

bool is_matrix_market(std::string_view text);
AnyMatrix read_matrix_market(Source& source);

bool is_sms(std::string_view text);
SparseMatrix read_sms(Source& source);
SparseMatrix read_triples(Source& source);

/// What computer algebra systems print, and JSON.
bool is_bracketed(std::string_view text);
/// `part` is the source's text or lies in it.
AnyMatrix read_bracketed(std::string_view part, Source& source);

/// Fails unless the input of a session, in brackets, is the matrix that the session then shows.
void require_echo(const AnyMatrix& shown, std::string_view input, Source& source);

/// The matrix that a session spells, if it spells just one. `read_shown` reads its echo from the source's text, and
/// `room` holds the session without its prompts.
std::optional<AnyMatrix> read_typed_matrix(Source& source, std::string& room, AnyMatrix (*read_shown)(Source&));

/// Plain in any layout, and tables with no size line.
Matrix read_table(Source& source);
/// A table that was made from the cells of a sheet or the like, with tabs between them. Messages name `at` and `part`.
Matrix read_cells(std::string_view text, const char* at, const std::string& part, Source& source);

}  // namespace smith::detail
