// The one tokenizer for everything that computer algebra systems print.
#pragma once

#include <string_view>

#include "io/source/source.hpp"

namespace smith::detail {

struct Token {
    enum Kind { number, name, symbol, end };
    Kind kind = end;
    /// A quoted string, without its quotes, is a number if it holds one and otherwise a name.
    std::string_view text;
    Integer value;
    bool follows_space = false;
    bool follows_line_end = false;

    /// For a symbol of one or two characters. Comparing those saves a call of memcmp for every test of every token.
    [[nodiscard]] bool is(std::string_view wanted) const {
        return kind == symbol && text.size() == wanted.size() && text.front() == wanted.front() &&
               text.back() == wanted.back();
    }
};

/// Removes (* ... *) or /* ... */, if it is closed.
bool skip_block_comment(std::string_view& text);

/// Skips the comments of every system, and joins numbers that a backslash splits over lines.
class Tokenizer {
public:
    Tokenizer(Source& source, std::string_view text) : source_(source), rest_(text) { advance(); }

    Token& current() { return token_; }
    void advance();
    /// Whether this character follows the current token at once.
    [[nodiscard]] bool is_before(char c) const { return rest_.starts_with(c); }

private:
    [[nodiscard]] bool is_at_comment() const;
    bool skip_filler();
    void take_number();
    void take_string();

    Source& source_;
    std::string_view rest_;
    Token token_;
    bool is_mathematica_ = false;
};

}  // namespace smith::detail
