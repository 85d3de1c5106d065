// Rows of names: the facets of a complex, or the edges of a graph.
#pragma once

#include <functional>
#include <span>

#include "io/objects/fields.hpp"

namespace smith::detail {

/// What lists that share a line with only spaces between them are, as in "(0, 0) (0, 1)".
enum class Neighbours { rows, names };

using OnRow = std::function<void(std::span<const Field>)>;

/// Whether the rows are in brackets, rather than lines of a table that may have titles and headings.
bool has_listed_rows(std::string_view text, Neighbours neighbours);
/// Calls on_row for each nonempty row of the text: one a line, or in nested lists. An empty cell has an empty name.
void read_name_rows(std::string_view text, Neighbours neighbours, FieldReader& reader, Source& source,
                    const OnRow& on_row);

/// The text from its first line that is no comment.
std::string_view from_first_content(std::string_view text);

}  // namespace smith::detail
