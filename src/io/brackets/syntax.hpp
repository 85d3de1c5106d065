// The syntax that the systems share: numbers, names, bracketed lists, calls, and key = value.
#pragma once

#include <string_view>
#include <vector>

#include "io/source/source.hpp"

namespace smith::detail {

struct Syntax {
    enum Kind {
        number,   ///< numbers[0]
        name,     ///< text
        list,     ///< text is the opening bracket. Holds `numbers` if it has nothing else, and otherwise `items`.
        call,     ///< text is the function; items are the arguments.
        entry,    ///< (i, j) = v or its like: numbers are i, j, v, and text is the sign.
        setting,  ///< text = items[0]
    };
    /// Where a new row or column starts within a list.
    struct Break {
        std::size_t index;
        const char* at;
    };

    Kind kind = name;
    /// ';' or '|' if the list has them; '\n' if only line ends with no comma break it.
    char break_sign = '\0';
    bool has_commas = false;
    bool is_transposed = false;
    /// Always lies in the source's text.
    std::string_view text;
    std::vector<Integer> numbers;
    std::vector<Syntax> items;
    std::vector<Break> breaks;

    [[nodiscard]] const char* at() const { return text.data(); }
    [[nodiscard]] bool is_flat() const { return kind == list && items.empty(); }
};

/// One expression, or the rows of a display, each in its own brackets.
std::vector<Syntax> parse_syntax(Source& source, std::string_view text);

}  // namespace smith::detail
