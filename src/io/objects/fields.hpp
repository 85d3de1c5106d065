// The tokeniser of complexes and graphs. A name is bare, quoted, or a whole group in brackets such as (0, 1).
#pragma once

#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "io/source/source.hpp"

namespace smith::detail {

struct Field {
    /// Without quotes. A group keeps its brackets and loses its spaces.
    std::string_view name;
    const char* at = nullptr;
    bool is_bare = true;

    [[nodiscard]] bool is_quoted() const { return !is_bare && at != nullptr && (*at == '"' || *at == '\''); }
};

/// A key of a JSON object or a dictionary, with the text of its value.
struct KeyedText {
    Field key;
    std::string_view value;
};

/// In a table a backslash is an ordinary character. In a program's text it starts an escape such as \u00e9.
enum class Quoting { table, program };

class FieldReader {
public:
    explicit FieldReader(Source& source) : source_(source) {}

    /// Removes a name from the start of a text. A bare one ends at a space, a comma, a semicolon, a closing bracket
    /// that it has not opened, or one of `stops`.
    Field take(std::string_view& text, Quoting quoting = Quoting::program, std::string_view stops = "");
    /// The one name that is all of the text.
    Field whole(std::string_view text);
    /// Removes a list in brackets from the start of a text, and adds its names. GAP's ranges are spelled out.
    /// With `row_ends`, a semicolon or a bare line end parts rows, and the number of fields at each is added there.
    void take_list(std::string_view& text, std::vector<Field>& fields, std::vector<std::size_t>* row_ends = nullptr);
    /// The texts between the commas of a list in brackets that is all of the text.
    std::vector<std::string_view> items(std::string_view list);
    /// The same for {key: value, ...}.
    std::vector<KeyedText> members(std::string_view dictionary);
    /// Keeps a name that does not lie in the text, for as long as the reader lives.
    std::string_view keep(std::string name);

private:
    std::string_view take_quoted(std::string_view& text, Quoting quoting);
    std::string_view take_group(std::string_view& text);
    void spell_out_range(std::vector<Field>& fields, std::size_t first);

    Source& source_;
    std::deque<std::string> kept_;
    std::size_t implied_ = 0;
};

/// Whether the text starts as {key: does.
bool opens_dictionary(std::string_view text);
/// The bracket that closes an opening one.
inline char closer_of(char opener) { return opener == '(' ? ')' : opener == '[' ? ']' : '}'; }

}  // namespace smith::detail
