// The names in a line or a list. A name is bare, quoted, or a whole group in brackets such as (0, 1).
#pragma once

#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "io/source.hpp"

namespace smith::detail {

struct Field {
    /// Without quotes. A group keeps its brackets and loses its spaces.
    std::string_view name;
    const char* at = nullptr;
    bool is_bare = true;
};

class FieldReader {
public:
    explicit FieldReader(Source& source) : source_(source) {}

    /// Removes a name from the start of a text. A bare one ends at a space, a comma, a semicolon, a closing bracket
    /// that it has not opened, or, with `ends_at_colon`, a colon.
    Field take(std::string_view& text, bool ends_at_colon = false);
    /// Removes a list in brackets from the start of a text, and adds its names. GAP's ranges are spelled out.
    /// With `row_ends`, a semicolon or a bare line end parts rows, and the number of fields at each is added there.
    void take_list(std::string_view& text, std::vector<Field>& fields, std::vector<std::size_t>* row_ends = nullptr);
    /// Keeps a name that does not lie in the text, for as long as the reader lives.
    std::string_view keep(std::string name);

private:
    std::string_view take_quoted(std::string_view& text);
    std::string_view take_group(std::string_view& text);
    void spell_out_range(std::vector<Field>& fields, std::size_t first);

    Source& source_;
    std::deque<std::string> kept_;
    std::size_t implied_ = 0;
};

/// Removes spaces, and comments that start with #.
void skip_blanks(std::string_view& text);
/// The bracket that closes an opening one.
inline char closer_of(char opener) { return opener == '(' ? ')' : opener == '[' ? ']' : '}'; }

}  // namespace smith::detail
